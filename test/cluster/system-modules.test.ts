import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratch } from '../support/scratch.ts';
import { lab } from './support/lab.ts';

beforeAll(() => lab.up(1));
afterAll(() => lab.down());

/** Runs or plans tasks on the node, and gives the output. It must succeed. */
async function slipway(command, tasks) {
  const root = scratch({ 'play.yml': JSON.stringify([{ hosts: 'all', become: true, tasks }]) });
  const { code, stdout, stderr } = await lab.slipway([command, `${root}/play.yml`]);
  expect(code, stdout + stderr).toBe(0);
  return stdout + stderr;
}

async function converges(tasks) {
  expect(await slipway('run', tasks)).toMatch(/changed=[1-9]/);
  expect(await slipway('run', tasks)).toContain('changed=0');
}

const holds = (...that) => ({ assert: { that } });

const NETWORK = holds(
  "ansible_default_ipv4.address == '10.214.0.11'",
  "ansible_all_ipv4_addresses == ['10.214.0.11']",
  "ansible_facts[ansible_default_ipv4.interface].ipv4.address == '10.214.0.11'",
);

test('facts are right without ip', async () => {
  await lab.sh('node1', '! command -v ip');
  await slipway('run', [
    NETWORK,
    holds(
      "ansible_hostname == 'node1'",
      "ansible_distribution_release == 'bookworm'",
      "ansible_service_mgr == 'systemd'",
    ),
  ]);
});

test('packages are planned on a bare node, then installed from empty lists', async () => {
  const tasks = [
    { apt: { name: ['cron', 'hello=2.*', 'iproute2'] } },
    { dpkg_selections: { name: 'hello', selection: 'hold' } },
    { service: { name: 'cron', state: 'started', enabled: true } },
    { package_facts: {} },
    holds("'hello' in ansible_facts.packages"),
  ];
  expect(await slipway('plan', tasks)).toContain('install cron');
  await lab.sh('node1', '! command -v hello');
  await converges(tasks);
  expect(await lab.sh('node1', 'apt-mark showhold')).toBe('hello\n');
});

test('facts are the same with ip', () => slipway('run', [NETWORK]));

test('a package is installed from a file, is the latest, and is purged', async () => {
  await lab.sh('node1', 'cd /tmp; apt-get download acl; mv acl_*.deb acl.deb');
  await converges([{ apt: { deb: '/tmp/acl.deb' } }, { package: { name: 'acl', state: 'latest' } }]);
  await converges([{ apt: { name: 'acl', state: 'absent', purge: true, autoremove: true, autoclean: true } }]);
  await lab.sh('node1', '! command -v getfacl');
});

test('apt names the holder of its lock, and waits for it', async () => {
  // This apt-get keeps the lock until the file goes.
  const hook = 'DPkg::Pre-Invoke::=touch /run/held; while [ -e /run/held ]; do sleep 0.1; done';
  await lab.sh('node1', `systemd-run apt-get -y -o '${hook}' install zip; until [ -e /run/held ]; do sleep 0.1; done`);
  await slipway('run', [
    { apt: { name: 'unzip', lock_timeout: 1 }, register: 'early', ignore_errors: true },
    { dpkg_selections: { name: 'cron', selection: 'hold', lock_timeout: 0 }, register: 'hold', ignore_errors: true },
    holds("'(apt-get) holds the package lock' in early.msg", "'(apt-get) holds the package lock' in hold.msg"),
    { command: 'systemd-run --on-active=1 --timer-property=AccuracySec=1ms rm /run/held' },
    { apt: { name: 'unzip' } },
  ]);
  await lab.sh('node1', 'command -v unzip');
});

test('built-in modules count as loaded, and settings need no procps', async () => {
  await converges([
    { modprobe: { name: '{{ item }}', persistent: 'present' }, loop: ['overlay', 'br_netfilter'] },
    { sysctl: { name: 'net.ipv4.ip_local_port_range', value: '20000 60000', sysctl_file: '/etc/sysctl.d/a.conf' } },
  ]);
  const files = '/proc/sys/net/ipv4/ip_local_port_range /etc/sysctl.d/a.conf /etc/modules-load.d/overlay.conf';
  expect(await lab.sh('node1', `cat ${files}`)).toBe(
    '20000\t60000\nnet.ipv4.ip_local_port_range=20000 60000\noverlay\n',
  );
});

const unitFile = (name, service) => ({
  copy: {
    dest: `/etc/systemd/system/${name}.service`,
    content: `[Service]\n${service}\n[Install]\nWantedBy=multi-user.target\n`,
  },
});

test('a unit is planned before its file exists, then started, stopped and masked', async () => {
  const tasks = [
    unitFile('idle', 'ExecStart=/bin/sleep infinity'),
    { systemd: { name: 'idle', state: 'started', enabled: true, daemon_reload: true } },
  ];
  expect(await slipway('plan', tasks)).toContain('start idle');
  await converges(tasks);
  await slipway('run', [{ service_facts: {} }, holds("ansible_facts.services['idle.service'].state == 'running'")]);
  await converges([{ systemd: { name: 'cron', state: 'stopped', enabled: false, masked: true } }]);
});

test('a unit that fails to start says why', async () => {
  await slipway('run', [
    unitFile('broken', 'Type=oneshot\nExecStart=/bin/false'),
    { systemd: { name: 'broken', state: 'started', daemon_reload: true }, register: 'start', ignore_errors: true },
    holds("'status=1/FAILURE' in start.msg"),
  ]);
});
