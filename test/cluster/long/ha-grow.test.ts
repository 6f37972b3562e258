import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { expectEtcdOf, expectNoChanges, holdersOf, PATIENTLY, showLogsOnFailure } from '../support/ha.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig, spareAddressOf } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
const rig = new Rig();
let [first, second, third, worker, vip] = [] as string[];
const controllersKubeconfig = () => join(rig.inventory, '.kube/config');

beforeAll(async () => {
  [first, second, third, worker] = await rig.boot(4);
  vip = spareAddressOf(first);
});
beforeEach(() => showLogsOnFailure([first, second, third, worker]));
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

test('the virtual IP leaves a node whose haproxy is dead', async () => {
  const [holder] = await holdersOf(vip, [first, second, third]);
  await lab.sh(holder, 'systemctl stop haproxy');
  await expect
    .poll(() => holdersOf(vip, [first, second, third]), PATIENTLY)
    .toEqual([expect.not.stringMatching(`^${holder}$`)]);
  await expect.poll(() => rig.kubectl('--request-timeout 3s get --raw /readyz').catch(String), PATIENTLY).toBe('ok');
});

test('the control plane that began the cluster is wiped, and joins the same cluster, in place of its earlier member', async () => {
  const identity = () => rig.kubectl('get namespace kube-system --output jsonpath={.metadata.uid}');
  const before = await identity();
  await lab.sh(first, 'systemctl stop kubelet; rm -rf /etc/kubernetes /var/lib/etcd /var/lib/kubelet/pki');
  await lab.restart(first);
  rig.regroup({ masters: [first, second, third], workers: [worker] });
  await rig.apply('site');
  expect(await identity()).toBe(before);
  await expectEtcdOf(first, second, third);
});

test('the virtual IP stays while it is the endpoint, and goes once the API has moved', async () => {
  rig.set({ cluster_wait_seconds: 150 });
  const { status, warnings } = await rig.plan('site');
  expect([status, warnings]).toEqual(['unchanged', [expect.stringContaining(`${vip} stays`)]]);

  rig.set({ cluster_wait_seconds: 150, control_plane_endpoint: addressOf(second) });
  const { stdout, stderr } = await rig.apply('site');
  expect(stdout + stderr).toContain(`through ${second} alone`);
  expect(await holdersOf(vip, [first, second, third])).toEqual([]);
  expect(await rig.readyNodes()).toEqual([first, second, third, worker]);
  await expectNoChanges(rig);
});
