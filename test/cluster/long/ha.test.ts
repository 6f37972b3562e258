import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { expectEtcdOf, expectNoChanges, holdersOf, PATIENTLY, showLogsOnFailure } from '../support/ha.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig, spareAddressOf } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
const rig = new Rig();
let [first, second, third, worker, fourth, vip] = [] as string[];
const controllersKubeconfig = () => join(rig.inventory, '.kube/config');

beforeAll(async () => {
  [first, second, third, worker, fourth] = await rig.boot(5);
  vip = spareAddressOf(first);
});
beforeEach(() => showLogsOnFailure([first, second, third, worker, fourth]));
afterAll(() => rig.close());

test('a cluster begins with one control plane, which is its endpoint', async () => {
  rig.regroup({ masters: [first], workers: [worker] });
  rig.set({ cluster_wait_seconds: 150 });
  await rig.apply('site');
  expect(readFileSync(controllersKubeconfig(), 'utf8')).toContain(`https://${addressOf(first)}:6443`);
});

test('the plan shows the move to a virtual IP, and the joins', async () => {
  rig.regroup({ masters: [second, first, third], workers: [worker] });
  rig.set({ cluster_wait_seconds: 150, control_plane_vip: vip });
  const { tasks, failures } = await rig.plan('site');
  expect(failures).toEqual([]);
  const changes = tasks.flatMap((task) => task.changes);
  const hostsOf = (text) =>
    changes.filter(({ path, summary }) => (path ?? summary)?.startsWith(text)).flatMap(({ hosts }) => hosts);
  expect(hostsOf('/etc/kubernetes/kubelet.conf')).toEqual([first, worker]);
  expect(hostsOf(`point the ConfigMap cluster-info to ${vip}:8443`)).toEqual([first]);
  expect(hostsOf('kubeadm join').sort()).toEqual([second, third].sort());
  expect(hostsOf('kubeadm init --')).toEqual([]);
  expect(JSON.stringify(tasks)).not.toMatch(/PRIVATE KEY|client-key-data/);
});

test('it grows to three, and all that named the first now names the virtual IP', async () => {
  await rig.apply('site');
  await expectEtcdOf(first, second, third);
  const texts = await Promise.all([
    readFileSync(controllersKubeconfig(), 'utf8'),
    ...[first, second, third, worker].map((node) => lab.sh(node, 'grep server: /etc/kubernetes/kubelet.conf')),
    lab.sh(first, 'grep server: ~ops/.kube/config'),
    ...['kube-public cluster-info', 'kube-system kube-proxy', 'kube-system kubeadm-config'].map((map) =>
      rig.kubectl(`get configmap --output yaml --namespace ${map}`),
    ),
  ]);
  for (const text of texts) expect(text).toContain(`${vip}:8443`);
  await expectNoChanges(rig);
});

test('the first is killed while it holds the virtual IP, and the API answers there', async () => {
  if ((await holdersOf(vip, [first])).length === 0) {
    for (const node of [second, third]) await lab.sh(node, 'systemctl stop keepalived');
    await expect.poll(() => holdersOf(vip, [first]), PATIENTLY).toEqual([first]);
    for (const node of [second, third]) await lab.sh(node, 'systemctl start keepalived');
  }
  expect(await holdersOf(vip, [first, second, third])).toEqual([first]);
  await lab.kill(first);
  const ask = `kubectl --kubeconfig /etc/kubernetes/kubelet.conf --request-timeout 3s get --raw /readyz`;
  await expect.poll(() => lab.sh(worker, ask).catch(String), PATIENTLY).toBe('ok');
  // By the time that the first is missed, a worker without the API would be too.
  await expect
    .poll(() => rig.readyNodes(second).catch(String), { ...PATIENTLY, timeout: 150_000 })
    .toEqual([second, third, worker]);
});

test('no control plane is added beside the dead member', async () => {
  rig.regroup({ masters: [first, second, third, fourth], workers: [worker] });
  const { code, stdout } = await rig.slipway(['run', 'site', '--limit', `!${first}`]);
  expect(code, stdout).toBe(2);
  expect(stdout).toContain(`slipway run remove-node -e node=${first}`);
});

test('the dead one is removed, and a new one joins', async () => {
  rig.regroup({ masters: [first, second, third], workers: [worker] });
  await rig.apply('remove-node', '-e', `node=${first}`, '-e', 'confirm=remove-node');
  rig.regroup({ masters: [fourth, second, third], workers: [worker] });
  await rig.apply('site');
  await expectEtcdOf(fourth, second, third);
  expect(await rig.readyNodes()).toEqual([second, third, worker, fourth]);
  await expectNoChanges(rig);
});
