import { afterAll, beforeAll, expect, test } from 'vitest';
import { apply, processesOn } from './support/cluster.ts';
import { lab } from './support/lab.ts';
import { kubectl } from './support/nodes.ts';

// One cluster's story: each test builds on those before it.
const NODES = ['node1', 'node2'];
const everyProcess = () => Promise.all(NODES.map(processesOn));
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

async function plan(variables) {
  const { stdout, stderr } = await lab.slipway(['plan', '--json', ...site(variables)]);
  expect(stdout, stderr).toContain('slipway-plan');
  return JSON.parse(stdout);
}

beforeAll(async () => {
  await lab.up(2);
  await apply('site');
  await kubectl('wait pods --all --namespace kube-system --for condition=Ready --timeout 120s');
});
afterAll(() => lab.down());

test('a kubelet setting is planned, and then applied node by node while the pods run on', async () => {
  const { tasks } = await plan(kubelet);
  const changes = tasks.flatMap((task) => task.changes);
  const hostsOf = (isMeant) => changes.filter(isMeant).flatMap(({ hosts }) => hosts);
  expect(hostsOf(({ path, diff }) => path?.endsWith('/kubelet.yaml') && diff.includes('+maxPods: 77'))).toEqual(NODES);
  expect(hostsOf(({ summary }) => summary === 'restart kubelet')).toEqual(NODES);
  expect(tasks.filter(({ unknown }) => unknown.length > 0)).toEqual([]);

  const before = await everyProcess();
  await apply(...site(kubelet));
  for (const node of NODES)
    expect(await kubectl(`get --raw /api/v1/nodes/${node}/proxy/configz`)).toContain('"maxPods":77');
  expect((await everyProcess()).map(({ containers }) => containers)).toEqual(
    before.map(({ containers }) => containers),
  );
  const started = (node) =>
    lab.sh(node, 'date +%s -d "$(systemctl show --property ActiveEnterTimestamp --value kubelet)"');
  const [first, second] = (await Promise.all(NODES.map(started))).map(Number);
  // A kubelet counts as healthy once it has been so for 10 s.
  expect(second - first).toBeGreaterThanOrEqual(10);
});

test('an API server flag is in force after the run', async () => {
  await apply(...site(both));
  const port = await kubectl('create service nodeport probe --tcp 80 --output jsonpath={.spec.ports[0].nodePort}');
  expect(port).toMatch(/^2000\d$/);
  expect(await kubectl('get configmap kubeadm-config --namespace kube-system --output yaml')).toContain('20000-20009');
});

test('new subnets are refused, and nothing changes', async () => {
  const files = (node) =>
    lab.sh(node, 'find /etc/kubernetes /etc/cni /etc/slipway /var/lib/slipway -type f | sort | xargs sha256sum');
  const before = await Promise.all(NODES.map(files));
  const subnets = { pod_subnet: '10.244.0.0/15', service_subnet: '10.112.0.0/12' };
  const { code, stdout } = await lab.slipway(['run', ...site({ ...both, ...subnets })]);
  expect(code).toBe(2);
  for (const what of ['pod', 'service']) expect(stdout).toContain(`A new ${what} subnet needs a reset`);
  expect(await Promise.all(NODES.map(files))).toEqual(before);
});

test('the next plan is empty', async () => {
  expect(await plan(both)).toMatchObject({ status: 'unchanged', tasks: [] });
});
