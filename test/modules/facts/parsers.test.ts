import { expect, test } from 'vitest';
import { dateTimeFacts } from '../../../src/modules/facts/date-time.ts';
import { deviceFacts } from '../../../src/modules/facts/devices.ts';
import { distributionFacts } from '../../../src/modules/facts/distribution.ts';
import { nameFacts } from '../../../src/modules/facts/names.ts';
import { networkFacts } from '../../../src/modules/facts/network.ts';
import { pythonFacts } from '../../../src/modules/facts/python.ts';
import { Snapshot } from '../../../src/modules/facts/snapshot.ts';

const snapshot = (files, sections = {}) =>
  new Snapshot(new Map(Object.entries(files)), new Map(Object.entries(sections)));

test.each([
  ['ID=debian;VERSION_ID="12";VERSION_CODENAME=bookworm', 'Debian|12.5|12|bookworm|Debian'],
  ['ID=ubuntu;VERSION_ID="24.04";VERSION_CODENAME=noble', 'Ubuntu|24.04|24|noble|Debian'],
  ['ID="rocky";VERSION_ID="9.3";VERSION="9.3 (Blue Onyx)"', 'Rocky|9.3|9|Blue Onyx|RedHat'],
  ['ID="centos";VERSION_ID="7";VERSION="7 (Core)"', 'CentOS|7.9|7|Core|RedHat'],
  ['ID="amzn";VERSION_ID="2023"', 'Amazon|2023|2023|NA|RedHat'],
  ['ID="opensuse-leap";VERSION_ID="15.5"', 'openSUSE Leap|15.5|15|5|Suse'],
  ['ID=arch', 'Archlinux|NA|NA|NA|Archlinux'],
  ['ID=alpine;VERSION_ID=3.19.1', 'Alpine|3.19.1|3|NA|Alpine'],
  ['ID=new;ID_LIKE="other ubuntu";VERSION_ID=1', 'New|1|1|NA|Debian'],
])('%s', (release, expected) => {
  const facts = distributionFacts(
    snapshot({
      '/etc/os-release': release.replaceAll(';', '\n'),
      '/etc/debian_version': '12.5',
      '/etc/redhat-release': 'CentOS Linux release 7.9.2009 (Core)',
    }),
  );
  const names = [
    'distribution',
    'distribution_version',
    'distribution_major_version',
    'distribution_release',
    'os_family',
  ];
  expect(names.map((name) => facts[name]).join('|')).toBe(expected);
});

test.each([
  ['127.0.1.1 web web.example.com # note', '', 'web.example.com', 'example.com'],
  ['127.0.0.1 localhost\n127.0.0.1 web', '', 'localhost', ''],
  ['# 10.0.0.1 web', '10.0.0.5  web.lan', 'web.lan', 'lan'],
  ['', '', 'web', ''],
])('hosts %j and DNS %j', (hosts, reverse, fqdn, domain) => {
  expect(nameFacts(snapshot({ '/proc/sys/kernel/hostname': 'web', '/etc/hosts': hosts }, { reverse }))).toMatchObject({
    fqdn,
    domain,
  });
});

test('the date is in the time zone of the host', () => {
  expect(dateTimeFacts(snapshot({}, { date: '86400 %N -0330 NST 00' })).date_time).toMatchObject({
    date: '1970-01-01',
    time: '20:30:00',
    weekday: 'Thursday',
    iso8601_micro: '1970-01-02T00:00:00.000000Z',
  });
});

const trie = (...addresses) => addresses.map((address) => `  |-- ${address}\n     /32 host LOCAL\n`).join('');
const DEVICES = { '/sys/class/net/eth0/mtu': '1500', '/sys/class/net/eth1/mtu': '9000' };
const ROUTES = `Iface Destination Gateway Flags RefCnt Use Metric Mask
eth0 00000000 0100000A 0003 0 0 200 00000000
eth1 00000000 0101A8C0 0003 0 0 100 00000000
eth0 0000000A 00000000 0001 0 0 0 0000FFFF`;
const ETH1_ROUTE = '\neth1 0001A8C0 00000000 0001 0 0 0 00FFFFFF';

test.each([
  [
    'ip',
    {},
    {
      addresses:
        '2: eth0    inet 10.0.0.5/16 brd 10.0.255.255 scope global eth0\n3: eth1    inet 192.168.1.9/24 brd 192.168.1.255 scope global eth1\n3: eth1    inet 192.168.1.2/32 scope global eth1',
      route: '8.8.8.8 via 192.168.1.1 dev eth1 src 192.168.1.9 uid 0',
    },
  ],
  [
    '/proc alone',
    {
      '/proc/net/route': ROUTES + ETH1_ROUTE,
      '/proc/net/fib_trie': trie('10.0.0.5', '127.0.0.1', '192.168.1.2', '192.168.1.9'),
    },
    { env: 'SSH_CONNECTION=192.168.1.1 5000 192.168.1.9 22' },
  ],
])('addresses from %s', (_, files, sections) => {
  const facts = networkFacts(snapshot({ ...DEVICES, ...files }, sections));
  expect(facts).toMatchObject({
    default_ipv4: {
      interface: 'eth1',
      address: '192.168.1.9',
      gateway: '192.168.1.1',
      network: '192.168.1.0',
      mtu: 9000,
    },
    eth0: { ipv4: { address: '10.0.0.5', netmask: '255.255.0.0', broadcast: '10.0.255.255', prefix: '16' } },
    eth1: { ipv4_secondaries: [{ address: '192.168.1.2' }] },
  });
  expect(facts.all_ipv4_addresses.toSorted()).toEqual(['10.0.0.5', '192.168.1.2', '192.168.1.9']);
});

test('a /32 belongs to the default device that has no other address', () => {
  const files = { ...DEVICES, '/proc/net/route': ROUTES, '/proc/net/fib_trie': trie('10.0.0.5', '203.0.113.7') };
  expect(networkFacts(snapshot(files)).default_ipv4).toMatchObject({
    interface: 'eth1',
    address: '203.0.113.7',
    prefix: '32',
  });
});

test('a host with no route has empty defaults', () => {
  const { default_ipv4, default_ipv6 } = networkFacts(snapshot(DEVICES));
  expect([default_ipv4, default_ipv6]).toEqual([{}, {}]);
});

test('Python is described if the host has one', () => {
  expect(pythonFacts(snapshot({}, { python: '/usr/bin/python3\nPython 3.11.2\n' }))).toMatchObject({
    python_version: '3.11.2',
    python: { executable: '/usr/bin/python3', version: { major: 3, minor: 11, micro: 2 } },
  });
  expect(pythonFacts(snapshot({}))).toEqual({});
});

test('disks have their sizes and partitions', () => {
  const files = { 'sda/size': '41943040', 'sda/sda1/start': '2048', 'sda/sda1/size': '3072', 'sdb/size': '0' };
  const { devices } = deviceFacts(
    snapshot(Object.fromEntries(Object.entries(files).map(([name, text]) => [`/sys/block/${name}`, text]))),
  );
  expect(devices.sda.size).toBe('20.00 GB');
  expect(devices.sda.partitions).toEqual({ sda1: { start: '2048', sectors: '3072', size: '1.50 MB' } });
  expect([devices.sdb.size, devices.sdb.partitions]).toEqual(['0.00 Bytes', {}]);
});
