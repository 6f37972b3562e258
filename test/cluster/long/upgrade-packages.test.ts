import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { NEXT_RUNTIME, publishNextRuntime } from '../support/next-runtime.ts';
import { Rig } from '../support/rig.ts';

const rig = new Rig();
const SETTINGS = {
  cluster_wait_seconds: 180,
  backup_dir: join(rig.inventory, 'backups'),
  kubernetes_source: 'packages',
};
const NEXT = { ...SETTINGS, kubernetes_version: '1.20.3' };
let node: string;

const reported = (field: string) => rig.kubectl(`get node ${node} --output 'jsonpath={.status.nodeInfo.${field}}'`);

async function planned() {
  const { tasks, failures } = await rig.plan('upgrade');
  expect(failures).toEqual([]);
  return tasks.flatMap(({ changes }) => changes.map(({ summary, path }) => summary ?? path)).join('\n');
}

beforeAll(async () => {
  [node] = await rig.boot(1);
  rig.regroup({ masters: [node] });
  rig.set(SETTINGS);
  await rig.apply('site');
  await rig.kubectl('--namespace kube-system wait pods --all --for condition=Ready --timeout 120s');
});
afterAll(() => rig.close());

test('a single node comes to the new packages without a drain, and they stay held', async () => {
  rig.set(NEXT);
  const effects = await planned();
  expect(effects).toMatch(/install kubeadm=1.20.3.*kubeadm upgrade apply.*install [^\n]*kubelet=1.20.3/s);
  expect(effects).not.toMatch(/^(drain|cordon)/m);
  await rig.apply('upgrade');
  expect(await reported('kubeletVersion')).toBe('v1.20.3');
  expect(await lab.sh(node, 'apt-mark showhold')).toBe('cri-tools\nkubeadm\nkubectl\nkubelet\n');
  for (const playbook of ['upgrade', 'site']) {
    const { code, tasks, failures } = await rig.plan(playbook);
    expect(code, JSON.stringify({ tasks, failures })).toBe(0);
  }
});

test('a new runtime alone takes no kubeadm', async () => {
  publishNextRuntime();
  rig.set({ ...NEXT, ...NEXT_RUNTIME });
  const effects = await planned();
  expect(effects).toContain('/usr/local/sbin/runc');
  expect(effects).not.toContain('kubeadm');
  await rig.apply('upgrade');
  expect(await reported('containerRuntimeVersion')).toContain('1.6.21');
});
