import { unanswered } from '../../host/bare/bare-host.ts';
import { FRESH_TEXTS } from '../../host/bare/fresh-tree.ts';
import type { Bare } from '../../host/bare/machine.ts';
import { LazyDict } from '../../template/lazy-dict.ts';
import { isDict, type Plain, toValue } from '../../template/value.ts';
import { Snapshot } from './snapshot.ts';

const CPUS = 2;
const MEMORY_MB = 4096;
const DAY_MS = 86_400_000;

/** Fields of facts that hosts have, and for which no value can be made up. */
const UNASKED = new Map([
  ['default_ipv4', ['gateway', 'macaddress']],
  ['eth0', ['macaddress']],
  ['dns', ['nameservers', 'search']],
]);

/** To read such a field, unless it is stated, waits for a connection. */
export function withUnasked(name: string, fact: Plain): Plain {
  const unasked = UNASKED.get(name);
  const known = unasked && toValue(fact);
  if (!unasked || !isDict(known)) return fact;
  return new LazyDict(
    () => known.keys(),
    (field) => (!known.has(field) && unasked.includes(String(field)) ? unanswered() : known.get(field)),
  );
}

/** What the probe would see on a bare machine. */
export function bareSnapshot(bare: Bare): Snapshot {
  const { hostname, architecture, system, network, user, env, stated } = bare;
  const cpus = Number(stated('processor_vcpus')) || CPUS;
  const kilobytes = (Number(stated('memtotal_mb')) || MEMORY_MB) * 1024;
  const files = {
    ...Object.fromEntries(Object.entries(FRESH_TEXTS).map(([path, text]) => [path, text(bare)])),
    '/etc/passwd': `${user.name}:x:${user.uid}:${user.gid}::${user.home}:/bin/bash`,
    '/proc/self/status': `Uid:\t${user.uid}\t${user.uid}\nGid:\t${user.gid}\t${user.gid}`,
    '/proc/cpuinfo': Array.from({ length: cpus }, (_, index) => `processor: ${index}`).join('\n\n'),
    '/proc/meminfo': `MemTotal: ${kilobytes}\nMemFree: ${kilobytes}`,
    '/proc/loadavg': '0 0 0',
    '/proc/uptime': '0',
    '/proc/sys/kernel/ostype': 'Linux',
    '/proc/sys/kernel/osrelease': '6.1.0',
    '/proc/sys/kernel/hostname': hostname,
    '/proc/sys/kernel/arch': architecture,
    '/sys/class/net/eth0/mtu': '1500',
    '/sys/class/net/eth0/type': '1',
    ...(system.family === 'RedHat' && {
      '/sys/fs/selinux/enforce': '1',
      '/etc/selinux/config': 'SELINUX=enforcing\nSELINUXTYPE=targeted',
    }),
  };
  const tools = system.family === 'Debian' ? ['apt-get', 'lsb_release', '/sys/kernel/security/apparmor'] : ['dnf'];
  const sections = {
    env: Object.entries(env)
      .map(([name, value]) => `${name}=${value}`)
      .join('\0'),
    date: dateLine(new Date()),
    python: `/usr/bin/python3\nPython ${system.family === 'Debian' ? '3.12.3' : '3.9.18'}`,
    present: ['/run/systemd/system', ...tools].join('\n'),
    addresses: `2: eth0 inet ${network.address}/${network.prefix}`,
    route: `default dev eth0 src ${network.address}`,
  };
  return new Snapshot(new Map(Object.entries(files)), new Map(Object.entries(sections)), stated);
}

/** The controller's time, in UTC. Weeks start on Monday. */
function dateLine(now: Date): string {
  const day = Math.floor((now.getTime() - Date.UTC(now.getUTCFullYear(), 0)) / DAY_MS);
  const week = Math.floor((day + 7 - ((now.getUTCDay() + 6) % 7)) / 7);
  return `${Math.floor(now.getTime() / 1000)} 0 +0000 UTC ${String(week).padStart(2, '0')}`;
}
