import { afterAll, beforeAll, expect, test } from 'vitest';
import { processesOn } from '../support/cluster.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
const rig = new Rig();
let nodes = [];
const everyProcess = () => Promise.all(nodes.map(processesOn));
const LAB_KUBELET = {
  imageGCHighThresholdPercent: 100,
  evictionHard: { 'nodefs.available': '0%', 'imagefs.available': '0%' },
};
const kubelet = { kubelet_config: { ...LAB_KUBELET, maxPods: 77 } };
const both = {
  ...kubelet,
  kubeadm_cluster_config: { apiServer: { extraArgs: { 'service-node-port-range': '20000-20009' } } },
};
const site = (variables) => ['site', '-e', JSON.stringify(variables)];

const plan = (variables) => rig.plan(...site(variables));

beforeAll(async () => {
  nodes = await rig.boot(2);
  rig.regroup({ masters: [nodes[0]], workers: [nodes[1]] });
  await rig.apply('site');
  await rig.kubectl('wait pods --all --namespace kube-system --for condition=Ready --timeout 300s');
});
afterAll(() => rig.close());

test('a kubelet setting is planned, and then applied node by node while the pods run on', async () => {
  const { tasks } = await plan(kubelet);
  const changes = tasks.flatMap((task) => task.changes);
  const hostsOf = (isMeant) => changes.filter(isMeant).flatMap(({ hosts }) => hosts);
  expect(hostsOf(({ path, diff }) => path?.endsWith('/kubelet.yaml') && diff.includes('+maxPods: 77'))).toEqual(nodes);
  expect(hostsOf(({ summary }) => summary === 'restart kubelet')).toEqual(nodes);
  expect(tasks.filter(({ unknown }) => unknown.length > 0)).toEqual([]);

  const before = await everyProcess();
  await rig.apply(...site(kubelet));
  for (const node of nodes)
    expect(await rig.kubectl(`get --raw /api/v1/nodes/${node}/proxy/configz`)).toContain('"maxPods":77');
  expect((await everyProcess()).map(({ containers }) => containers)).toEqual(
    before.map(({ containers }) => containers),
  );
  const started = (node) =>
    lab.sh(node, 'date +%s -d "$(systemctl show --property ActiveEnterTimestamp --value kubelet)"');
  const [first, second] = (await Promise.all(nodes.map(started))).map(Number);
  // A kubelet counts as healthy once it has been so for 10 s.
  expect(second - first).toBeGreaterThanOrEqual(10);
});

test('an API server flag is in force after the run', async () => {
  await rig.apply(...site(both));
  const port = await rig.kubectl('create service nodeport probe --tcp 80 --output jsonpath={.spec.ports[0].nodePort}');
  expect(port).toMatch(/^2000\d$/);
  expect(await rig.kubectl('get configmap kubeadm-config --namespace kube-system --output yaml')).toContain(
    '20000-20009',
  );
});

test('new subnets are refused, and nothing changes', async () => {
  const files = (node) =>
    lab.sh(node, 'find /etc/kubernetes /etc/cni /etc/slipway /var/lib/slipway -type f | sort | xargs sha256sum');
  const before = await Promise.all(nodes.map(files));
  const subnets = { pod_subnet: '10.244.0.0/15', service_subnet: '10.112.0.0/12' };
  const { code, stdout } = await rig.slipway(['run', ...site({ ...both, ...subnets })]);
  expect(code).toBe(2);
  for (const what of ['pod', 'service']) expect(stdout).toContain(`A new ${what} subnet needs a reset`);
  expect(await Promise.all(nodes.map(files))).toEqual(before);
});

test('the next plan is empty', async () => {
  expect(await plan(both)).toMatchObject({ status: 'unchanged', tasks: [] });
});
