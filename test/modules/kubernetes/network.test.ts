import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { adjusted, imagesIn } from '../../../src/modules/kubernetes/network/adjust.ts';
import { fewRanges } from '../../../src/modules/kubernetes/network/node-ranges.ts';
import { checkNetwork, parseRanges } from '../../../src/modules/kubernetes/preflight/check-network.ts';
import { checkPodNetwork } from '../../../src/modules/kubernetes/preflight/check-pod-network.ts';
import { Subnet } from '../../../src/modules/kubernetes/subnet.ts';

const daemonSet = (container, initContainers = []) => ({
  kind: 'DaemonSet',
  spec: { template: { spec: { initContainers, containers: [container] } } },
});
const agentIn = (objects) => objects.at(-1).spec.template.spec.containers[0];
const podSubnet = '10.32.0.0/16';

describe('a manifest', () => {
  const settings = { kind: 'ConfigMap', data: { 'net-conf.json': '{"Network": "10.244.0.0/16", "Backend": {}}' } };
  const flannel = (args) =>
    adjusted([null, settings, daemonSet({ name: 'kube-flannel', args })], { network: 'flannel', podSubnet });
  const calico = (env) => adjusted([daemonSet({ name: 'calico-node', env })], { network: 'calico', podSubnet });

  test("of flannel gets the pod subnet, and the node's address unless it names an interface", () => {
    const objects = flannel(['--ip-masq']);
    expect(JSON.parse(objects[0].data['net-conf.json'])).toEqual({ Network: podSubnet, Backend: {} });
    expect(agentIn(objects)).toMatchObject({
      args: ['--ip-masq', '--iface=$(NODE_ADDRESS)'],
      env: [{ name: 'NODE_ADDRESS', valueFrom: { fieldRef: { fieldPath: 'status.hostIP' } } }],
    });
    expect(agentIn(flannel(['--iface-regex=^wg'])).args).toEqual(['--iface-regex=^wg']);
  });

  test("of Calico gets the pod subnet, and the node's address unless it has a method", () => {
    const pool = { name: 'CALICO_IPV4POOL_CIDR', value: podSubnet };
    const method = (value) => ({ name: 'IP_AUTODETECTION_METHOD', value });
    expect(agentIn(calico([{ ...pool, value: '192.168.0.0/16' }])).env).toEqual([
      pool,
      method('kubernetes-internal-ip'),
    ]);
    expect(agentIn(calico([method('interface=wg0')])).env).toEqual([method('interface=wg0'), pool]);
  });

  test('has the registry of every image replaced', () => {
    const others = ['calico/cni:v3', 'localhost:5000/tools:1', 'busybox:1.36'].map((image) => ({ image }));
    const manifest = [daemonSet({ name: 'calico-node', image: 'quay.io/calico/node:v3' }, others)];
    expect(imagesIn(adjusted(manifest, { network: 'calico', podSubnet, imageRepository: 'own.example/k8s/' }))).toEqual(
      ['busybox:1.36', 'calico/cni:v3', 'calico/node:v3', 'tools:1'].map((name) => `own.example/k8s/${name}`),
    );
  });

  test.each([
    ['flannel', ['<html>'], 'no ConfigMap with a net-conf.json'],
    ['flannel', [{ data: { 'net-conf.json': '{' } }], 'no net-conf.json that is JSON'],
    ['calico', [daemonSet({ name: 'tigera-operator' })], 'no DaemonSet with a container named calico-node'],
  ])("that is not %s's is refused", (network, documents, message) => {
    expect(() => adjusted(documents, { network, podSubnet })).toThrow(message);
  });
});

test.each([
  [{ podNetwork: 'bridge' }, 'flannel', true],
  [{ podNetwork: 'calico' }, 'none', true],
  [{ podNetwork: 'calico' }, 'calico', false],
  [{ podNetwork: 'bridge', isMember: false }, 'flannel', false],
  [{ podNetwork: 'none', cniConfigs: [] }, 'bridge', false],
  [{ podNetwork: 'none', cniConfigs: ['10-flannel.conflist'] }, 'flannel', false],
  [{ podNetwork: 'none', cniConfigs: ['05-cilium.conflist'] }, 'flannel', true],
])('a node with %j is refused %s: %s', (traits, wanted, isRefused) => {
  expect(checkPodNetwork([{ host: 'a', isMember: true, ...traits }], wanted)).toHaveLength(Number(isRefused));
});

test('only the bridge needs one segment', () => {
  const nodes = ['192.0.2.1', '198.51.100.2'].map((address) => ({
    host: address,
    name: address,
    address,
    network: Subnet.parse(`${address}/24`),
  }));
  const subnets = new Map(nodes.map(({ host }, index) => [host, `10.32.${index}.0/24`]));
  const checks = (network) =>
    checkNetwork(nodes, parseRanges(podSubnet, '10.96.0.0/12', 24), subnets, network).map(({ check }) => check);
  expect([checks('bridge'), checks('flannel')]).toEqual([['segment'], []]);
});

test("the nodes' networks stay as they are while they are few, and are always covered by 16 ranges", () => {
  const written = ['198.51.100.7/24', '192.0.2.1/24', '192.0.2.2/24', '192.0.2.9'];
  expect(fewRanges(written.map(Subnet.parse)).map(String)).toEqual(['192.0.2.0/24', '198.51.100.0/24']);
  const range = fc.tuple(fc.nat(2 ** 32 - 1), fc.integer({ min: 8, max: 32 })).map((both) => new Subnet(...both));
  const isCovered = (ranges) => {
    const few = fewRanges(ranges);
    return few.length <= 16 && ranges.every((each) => few.some((wide) => wide.contains(each)));
  };
  fc.assert(fc.property(fc.array(range, { maxLength: 200, size: 'max' }), isCovered), { seed: 1, numRuns: 30 });
});
