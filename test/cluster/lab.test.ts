import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { idOf } from '../../src/lab/layout.ts';
import { lab } from './support/lab.ts';

const read = (file: string) => readFileSync(file, 'utf8');
const present = (node: string, programs: string) =>
  lab.sh(node, `for p in ${programs}; do command -v $p || true; done`);

afterAll(() => lab.down());

describe('bare nodes', () => {
  beforeAll(() => lab.up(2));

  test('boot cleanly, without Python, the system packages or apt lists', async () => {
    expect(await lab.sh('node1', 'systemctl is-system-running --wait')).toBe('running\n');
    expect(await present('node1', 'python3 ip iptables conntrack socat ethtool modprobe gpg')).toBe('');
    await expect(lab.sh('node1', 'apt-get install -y hello')).rejects.toThrow('Unable to locate package');
  });

  test('run a command as ops, and give its exit code', async () => {
    expect(await lab.ssh('node2', 'whoami; hostname; exit 3')).toMatchObject({ code: 3, stdout: 'ops\nnode2\n' });
  });

  test('each have their own machine id and host key', async () => {
    const script = 'cat /etc/machine-id /etc/ssh/ssh_host_ed25519_key.pub';
    const lines = `${await lab.sh('node1', script)}${await lab.sh('node2', script)}`.trim().split('\n');
    expect(new Set(lines).size).toBe(4);
  });

  test("do not change the machine's kernel settings, or see its swap", async () => {
    const before = read('/proc/sys/vm/swappiness');
    const other = before === '7\n' ? 8 : 7;
    expect(await lab.sh('node1', `sysctl -qw vm.swappiness=${other}; sysctl -n vm.swappiness`)).toBe(`${other}\n`);
    expect(read('/proc/sys/vm/swappiness')).toBe(before);
    expect(await lab.sh('node1', 'findmnt -no FSTYPE /proc/swaps; wc -l </proc/swaps')).toBe('tmpfs\n1\n');
  });

  test('install from both apt repositories', async () => {
    const url = 'https://pkgs.k8s.io/core:/stable:/v1.20/deb/';
    await lab.sh(
      'node2',
      `curl -fsS ${url}Release.key -o /etc/apt/keyrings/kubernetes.asc
       echo 'deb [signed-by=/etc/apt/keyrings/kubernetes.asc] ${url} /' >/etc/apt/sources.list.d/kubernetes.list
       apt-get update --error-on=any
       apt-get install -y hello kubeadm=1.20.2-1.1`,
    );
    expect(await lab.sh('node2', 'hello; kubeadm version -o short')).toBe('Hello, world!\nv1.20.2\n');
    expect(await lab.sh('node2', 'systemctl cat kubelet')).toContain('$KUBELET_KUBEADM_ARGS');
  });

  test('keep their disk over a restart, and get a new network with their own settings', async () => {
    const script = 'cat /proc/sys/net/ipv4/ip_default_ttl /proc/sys/net/core/somaxconn';
    await lab.sh('node1', 'echo net.core.somaxconn=777 >/etc/sysctl.d/kept.conf; sysctl net.ipv4.ip_default_ttl=33');
    await lab.restart('node1');
    expect(await lab.sh('node1', script)).toBe('64\n777\n');
  });

  test('already know a node that is added, which can be killed and brought back', async () => {
    expect(await lab.sh('node1', 'getent hosts node3')).toMatch(/^10\.214\.0\.13 /);
    await lab.add();
    expect(read(join(lab.paths.inventory, 'hosts'))).toContain('node3 ansible_host=10.214.0.13');
    await lab.kill('node3');
    await expect(lab.sh('node3', 'true')).rejects.toThrow('ended with 255');
    await lab.restart('node3');
    expect(await lab.sh('node3', 'hostname')).toBe('node3\n');
  });

  test('the controller reaches the mirror under public names, and its requests are logged', async () => {
    writeFileSync(join(lab.paths.mirror, 'github.com', 'extra'), 'from a test');
    expect(await lab.run(['curl', '-fsS', 'https://github.com/extra'])).toMatchObject({
      code: 0,
      stdout: 'from a test',
    });
    expect(read(lab.paths.gatewayLog)).toContain('10.214.0.1 200 https://github.com/extra\n');
  });

  test('the registry answers under public names', async () => {
    expect(await lab.sh('node1', 'curl -fsS https://registry.k8s.io/v2/pause/tags/list')).toContain('"3.2"');
  });

  test("the gateway's only route is to the nodes", async () => {
    expect((await lab.run(['ip', 'route'])).stdout).toMatch(/^10\.214\.0\.0\/24 dev br0 .*\n$/);
  });

  test('run gives back the exit code, and has slipway on its PATH', async () => {
    expect((await lab.run(['sh', '-c', 'exit 7'])).code).toBe(7);
    expect((await lab.slipway(['lab', '--help'])).stdout).toContain('Throw-away nodes');
  });
});

test('up replaces the lab, with Python and the system packages if asked', async () => {
  await lab.up(1, { python: true, packages: true });
  await lab.sh('node1', 'python3 -c "import apt"; dpkg -s python3 iproute2 iptables conntrack socat ethtool kmod');
  expect(existsSync(join(lab.paths.mirror, 'github.com', 'extra'))).toBe(false);
  await expect(lab.sh('node2', 'true')).rejects.toThrow("The lab has no node 'node2'");
});

test('down leaves no mount, cgroup, process or state', async () => {
  await lab.up(1);
  const { state, nodes } = lab.paths;
  const pids = `${read(join(state, 'daemons'))}${read(join(nodes, 'node1', 'pid'))}`.split('\n');
  const traces = async () => ({
    mounts: read('/proc/mounts').includes(state),
    cgroups: (await readdir('/sys/fs/cgroup', { recursive: true })).some((path) => path.includes(idOf(lab.paths))),
    processes: pids.some((pid) => existsSync(`/proc/${pid}/ns/net`)),
    state: existsSync(state),
  });
  expect(await traces()).toEqual({ mounts: true, cgroups: true, processes: true, state: true });
  await lab.down();
  expect(await traces()).toEqual({ mounts: false, cgroups: false, processes: false, state: false });
});
