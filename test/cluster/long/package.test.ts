import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { staleSteps } from '../../../src/lab/build.ts';
import { GATEWAY } from '../../../src/lab/network.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const rig = new Rig();
const SETTINGS = { cluster_wait_seconds: 180, upgrade_backup: false };
const PACKAGES = { ...SETTINGS, containerd_source: 'packages' };
const DEB = 'slipway-containerd_1.6.20-1_amd64.deb';
const FILES = [
  '/etc/systemd/system/containerd.service',
  '/usr/local/bin/containerd',
  '/usr/local/bin/containerd-shim-runc-v2',
  '/usr/local/bin/ctr',
  '/usr/local/sbin/runc',
];
let node: string;

const sh = async (script: string) => (await lab.sh(node, script)).trim();
const running = () => sh('readlink /proc/$(systemctl show --value --property MainPID containerd)/exe');
const installed = () =>
  sh(`dpkg-query -W -f '\${db:Status-Abbrev}\${Package}\\n' | grep -E '^.i .*(containerd|runc)$' || true`);
const pods = () => sh('ctr --namespace k8s.io tasks ls | grep RUNNING | sort');

async function pack(...args: string[]) {
  const { code, stdout, stderr } = await rig.slipway(['package', 'containerd', '--out', rig.inventory, ...args]);
  expect(code, stdout + stderr).toBe(0);
}

async function planned(playbook: string) {
  const { tasks, failures } = await rig.plan(playbook);
  expect(failures).toEqual([]);
  return tasks.flatMap(({ changes }) => changes.map(({ summary, path }) => summary ?? path)).join('\n');
}

async function install(name: string) {
  const play = join(rig.inventory, 'install.yml');
  const tasks = [{ copy: { src: name, dest: `/var/tmp/${name}` } }, { apt: { deb: `/var/tmp/${name}` } }];
  writeFileSync(play, JSON.stringify([{ hosts: 'all', become: true, gather_facts: false, tasks }]));
  await rig.apply(play);
}

/** Gives the node a repository with Debian's own containerd and runc. */
async function offerDebianPackages() {
  if (staleSteps(lab.paths, ['runtime-apt']).size > 0)
    await vi.waitFor(() => lab.build('runtime-apt'), { timeout: 300_000, interval: 2000 });
  cpSync(join(lab.paths.steps, 'runtime-apt'), join(lab.paths.mirror, 'runtime'), { recursive: true });
  const source = `deb [signed-by=/usr/share/keyrings/slipway-lab.asc] http://${GATEWAY}/runtime/ ./`;
  await sh(`echo '${source}' >/etc/apt/sources.list.d/runtime.list`);
}

beforeAll(async () => {
  [node] = await rig.boot(1);
  rig.regroup({ masters: [node] });
  rig.set(SETTINGS);
});
afterAll(() => rig.close());

describe('slipway package', () => {
  test("the .rpm lists the runtime's files", async () => {
    await pack('--format', 'rpm');
    const file = join(rig.inventory, 'slipway-containerd-1.6.20-1.x86_64.rpm');
    expect(execFileSync('rpm', ['-qlp', file], { encoding: 'utf8' }).trim().split('\n')).toEqual(FILES);
  });

  test('the .deb installs and runs, restarts on an upgrade, and leaves nothing', async () => {
    await pack();
    await install(DEB);
    expect(await running()).toBe('/usr/local/bin/containerd');
    expect(await sh('systemctl is-enabled containerd; ctr version')).toMatch(
      /^enabled\n.*Server:\s+Version:\s+1\.6\.20/s,
    );
    const release = 'github.com/opencontainers/runc/releases/download/v1.1.5/runc.sha256sum';
    expect(await sh('sha256sum /usr/local/sbin/runc')).toContain(
      readFileSync(join(lab.paths.mirror, release), 'utf8').slice(0, 64),
    );

    const before = await sh('pidof containerd');
    await pack('-e', 'package_revision=2');
    await install(DEB.replace('-1_', '-2_'));
    expect(await sh('pidof containerd')).not.toBe(before);

    await sh('dpkg --remove slipway-containerd');
    expect(
      await sh(
        `pidof containerd; ls ${FILES.join(' ')} 2>/dev/null; find /etc/systemd -name 'containerd*'`.replaceAll(
          ';',
          ' || true;',
        ),
      ),
    ).toBe('');
  });
});

describe('containerd_source', () => {
  test("a cluster comes up on Debian's packages, which are held", async () => {
    await offerDebianPackages();
    rig.set(PACKAGES);
    expect(await planned('site')).toContain('install containerd=1.6.20*, runc=1.1.5*');
    await rig.apply('site');
    expect(await rig.readyNodes()).toEqual([node]);
    expect(await running()).toBe('/usr/bin/containerd');
    expect(await installed()).toBe('hi containerd\nhi runc');
    expect(await planned('site')).toBe('');
    await rig.kubectl('--namespace kube-system wait pods --all --for condition=Ready --timeout 120s');
  });

  test('it goes back to the binaries, and its pods run on', async () => {
    const before = await pods();
    expect(before).not.toBe('');
    rig.set(SETTINGS);
    expect(await planned('containerd')).toMatch(/remove containerd, runc/);
    await rig.apply('containerd');
    expect(await running()).toBe('/usr/local/bin/containerd');
    expect(await installed()).toBe('');
    expect(await sh('systemctl is-enabled containerd')).toBe('enabled');
    expect(await pods()).toBe(before);
    expect(await planned('site')).toBe('');
  });

  test('a version that the repository lacks stops the run while the old runtime is whole', async () => {
    rig.set({ ...PACKAGES, containerd_version: '1.6.99' });
    const { code, stdout } = await rig.slipway(['run', 'containerd']);
    expect(code, stdout).toBe(2);
    expect(stdout).toContain('1.6.99');
    expect(await running()).toBe('/usr/local/bin/containerd');
  });

  test('an upgrade takes it to the packages again, and its pods run on', async () => {
    const before = await pods();
    rig.set(PACKAGES);
    expect(await planned('upgrade')).toContain('install containerd=1.6.20*, runc=1.1.5*');
    await rig.apply('upgrade');
    expect(await running()).toBe('/usr/bin/containerd');
    expect(await pods()).toBe(before);
    expect(await sh('ls /usr/local/bin /usr/local/sbin')).not.toMatch(/containerd|runc/);
    expect(await rig.readyNodes()).toEqual([node]);
    expect(await planned('upgrade')).toBe('');
  });

  test('a purge removes the packages', async () => {
    await rig.apply('reset', '-e', 'reset_purge=true', '-e', 'confirm=reset');
    expect(await installed()).toBe('');
    expect(
      await sh('ls -d /var/lib/containerd/* /var/lib/slipway/containerd* /etc/containerd/* 2>/dev/null || true'),
    ).toBe('');
  });
});
