import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { settingsOfDump } from '../../src/modules/kubernetes/containerd-settings.ts';
import { renderRoles, template } from '../support/render-role.ts';
import { scratch } from '../support/scratch.ts';
import { apply, changesIn } from './support/cluster.ts';
import { lab } from './support/lab.ts';
import { readyNodes } from './support/nodes.ts';

const PACKAGES = ['-e', 'kubernetes_source=packages'];

beforeAll(() => lab.up(2));
afterAll(() => lab.down());

test('each phase runs alone, with the tools from pkgs.k8s.io held at their version', async () => {
  await lab.sh('node2', 'echo "/swapfile none swap sw 0 0" >>/etc/fstab');
  for (const phase of ['system', 'cgroups', 'containerd', 'kubernetes']) await apply(phase, ...PACKAGES);
  expect(await lab.sh('node2', 'apt-mark showhold')).toBe('cri-tools\nkubeadm\nkubectl\nkubelet\n');
  expect(await lab.sh('node2', 'cat /etc/apt/sources.list.d/kubernetes.list')).toContain('signed-by=');
  expect(await lab.sh('node2', 'cat /etc/fstab')).toContain('# /swapfile');
});

test("a kubeadm that fails shows its output and the kubelet's log", async () => {
  const broken = {
    kubelet_config: { imageGCHighThresholdPercent: 100, evictionHard: { nonsense: '1%' } },
    kubeadm_cluster_config: { apiServer: { timeoutForControlPlane: '5s' } },
  };
  const { code, stdout } = await lab.slipway(['run', 'control-plane', ...PACKAGES, '-e', JSON.stringify(broken)]);
  expect(code).toBe(2);
  expect(stdout).toMatch(/kubeadm init failed.*tasks\/main\.yml:\d+.*kubelet's last log lines/s);
});

test('workers that start first wait for the control plane, whose init is taken up again', async () => {
  await Promise.all([apply('workers', ...PACKAGES), apply('control-plane', ...PACKAGES)]);
  expect(await readyNodes()).toEqual(['node1', 'node2']);
  expect(changesIn((await apply('site', ...PACKAGES)).recap)).toEqual([0, 0]);
});

test('containerd 2 loads the version 3 config, and finds the settings in it', async () => {
  await lab.build('containerd2');
  const dir = scratch(await renderRoles({ 'config.toml': template('cgroup_driver', 'config.toml.j2') }));
  const dump = spawnSync(lab.paths.containerd2, ['--config', join(dir, 'config.toml'), 'config', 'dump'], {
    encoding: 'utf8',
  });
  expect([dump.status, dump.stderr]).toEqual([0, '']);
  const { plugins } = parse(dump.stdout);
  expect(plugins['io.containerd.cri.v1.runtime'].containerd.runtimes.runc.options.SystemdCgroup).toBe(true);
  expect(plugins['io.containerd.cri.v1.images'].pinned_images.sandbox).toBe('registry.k8s.io/pause:3.10.2');
  expect(settingsOfDump(dump.stdout)).toEqual({
    runtime: 'runc',
    usesSystemd: true,
    pause: 'registry.k8s.io/pause:3.10.2',
  });
});
