import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkIdentities, checkNetwork, parseRanges } from '../../../src/modules/kubernetes/preflight/check-network.ts';
import { checkNode } from '../../../src/modules/kubernetes/preflight/check-node.ts';
import { checkVersions } from '../../../src/modules/kubernetes/preflight/check-versions.ts';
import { checkGroups, chooseLeader } from '../../../src/modules/kubernetes/preflight/groups.ts';
import { assignPodSubnets } from '../../../src/modules/kubernetes/preflight/pod-subnets.ts';
import { describeProblems } from '../../../src/modules/kubernetes/preflight/problem.ts';
import { Subnet } from '../../../src/modules/kubernetes/subnet.ts';

const node = (last, traits = {}) => ({
  host: `n${last}`,
  name: `n${last}`,
  address: `192.0.2.${last}`,
  addresses: [`192.0.2.${last}`],
  network: Subnet.parse('192.0.2.0/24'),
  isControlPlane: true,
  machine: 'x86_64',
  family: 'Debian',
  serviceManager: 'systemd',
  cpus: 2,
  memoryMb: 2000,
  cgroupVersion: 2,
  clockSkew: 0,
  isMember: false,
  ...traits,
});
const messages = (problems) => problems.map(({ message }) => message);

test.each([
  [{}, []],
  [{ machine: 'aarch64', isControlPlane: false, cpus: 1, memoryMb: 900 }, []],
  [{ serviceManager: 'openrc', machine: 'riscv64' }, ['systemd is not its init', 'its architecture is riscv64']],
  [
    { cpus: 1, memoryMb: 900 },
    ['a control plane needs 2 CPUs, not 1', 'a control plane needs 1700 MB of memory, not 900'],
  ],
  [{ clockSkew: -300 }, ['its clock is 300 s behind that of n1']],
  [{ cgroupVersion: 1 }, ['it has cgroup v1, on which the kubelet 1.35.0 does not start']],
  [{ address: '192.0.2.99' }, ['192.0.2.99 is not one of its addresses (192.0.2.2)']],
  [{ name: 'a_b' }, ["'a_b' cannot be a node's name"]],
  [{ isMember: true, cluster: 'other' }, ["it belongs to another cluster than n1's"]],
  [
    { isMember: true, cluster: 'ours', serves: '1.34.2' },
    ['it runs Kubernetes 1.34.2, and kubernetes_version is 1.35.0'],
  ],
  [
    { isMember: true, cluster: 'ours', kubelet: '1.34.2' },
    ['it runs Kubernetes 1.34.2, and kubernetes_version is 1.35.0'],
  ],
  [{ isMember: true, cluster: 'ours', kubelet: '1.35.0', upgrading: '1.35.0' }, ['its upgrade has not ended']],
])('a node with %j', (traits, expected) => {
  expect(messages(checkNode(node(2, traits), { kubernetes: '1.35.0', leader: node(1, { cluster: 'ours' }) }))).toEqual(
    expected,
  );
});

test.each([
  [{}, []],
  [{ kubernetes: '1.30' }, ["kubernetes_version is '1.30', which is not a whole version"]],
  [{ kubernetes: '1.20.2' }, [expect.stringContaining('v1alpha2')]],
  [{ kubernetes: '1.38.0', containerd: '1.7.34' }, ['Kubernetes from 1.38 needs containerd 2']],
])('the versions %j', (versions, expected) => {
  const defaults = { kubernetes: '1.36.4', containerd: '2.3.4', runc: '1.4.3', cni_plugins: '1.9.1', crictl: '1.36.0' };
  expect(messages(checkVersions({ ...defaults, ...versions }))).toEqual(expected);
});

test.each([
  [{}, '10.244.0.0/16', []],
  [
    { name: 'n1', address: '192.0.2.1' },
    '10.244.0.0/16',
    ['they have the same name, n1', 'they have the same address, 192.0.2.1'],
  ],
  [{}, '10.96.0.0/16', ['pod_subnet 10.96.0.0/16 overlaps service_subnet 10.96.0.0/12']],
  [{}, '192.0.0.0/16', Array(2).fill('its network 192.0.2.0/24 overlaps pod_subnet 192.0.0.0/16')],
  [{}, '10.244.0.0/24', ['pod_subnet 10.244.0.0/24 has no room left for it']],
  [{ address: '198.51.100.2' }, '10.244.0.0/16', ["it is not on n1's network, 192.0.2.0/24"]],
  [
    { isMember: true, podSubnet: '10.9.2.0/24' },
    '10.244.0.0/16',
    [expect.stringContaining('its pods are on 10.9.2.0/24')],
  ],
])('a second node with %j in %s', (traits, pods, expected) => {
  const nodes = [node(1), node(2, traits)];
  const ranges = parseRanges(pods, '10.96.0.0/12', 24);
  expect(
    messages([...checkIdentities(nodes), ...checkNetwork(nodes, ranges, assignPodSubnets(nodes, ranges.pods, 24))]),
  ).toEqual(expected);
});

test('a problem that several hosts have is told once', () => {
  const problems = [2, 3].flatMap((last) => checkNode(node(last, { machine: 'mips' }), { kubernetes: '1.36.4' }));
  const text = describeProblems([...problems, ...checkGroups({ masters: [], master: [], workers: [], etcd: [] })]);
  expect(text).toBe(`Preflight found 2 problems:
- n2, n3: its architecture is mips [architecture]
  Use amd64 or arm64 machines.
- the group \`masters\` has no host [inventory]
  Put the control plane in it.`);
});

test('the leader is a running control plane, else `master`, else the first', () => {
  const running = { isMember: true, serves: '1.36.4' };
  expect(chooseLeader([node(1), node(2)], { master: [] }).host).toBe('n1');
  expect(chooseLeader([node(1), node(2)], { master: ['n2'] }).host).toBe('n2');
  expect(chooseLeader([node(1), node(2), node(3, running)], { master: ['n2'] }).host).toBe('n3');
});

describe('pod subnets', () => {
  const pods = Subnet.parse('10.244.0.0/20');
  const claim = (number) => ({ host: `h${number}`, address: `192.0.2.${number}` });
  const inventories = fc.array(fc.uniqueArray(fc.integer({ min: 1, max: 40 }), { maxLength: 16 }), { maxLength: 8 });

  test('never collide, and never change while hosts come, go and are reordered', () => {
    const property = fc.property(inventories, (runs) => {
      let held = new Map();
      for (const numbers of runs) {
        const claims = numbers.map(claim).map((each) => ({ ...each, held: held.get(each.host) }));
        const assigned = assignPodSubnets(claims, pods, 24);
        expect(new Set(assigned.values()).size).toBe(numbers.length);
        for (const each of claims) if (each.held) expect(assigned.get(each.host)).toBe(each.held);
        expect(assignPodSubnets(claims.toReversed(), pods, 24)).toEqual(assigned);
        held = assigned;
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test("follow a new node's address", () => {
    expect(assignPodSubnets([claim(21)], Subnet.parse('10.244.0.0/16'), 24)).toEqual(
      new Map([['h21', '10.244.21.0/24']]),
    );
  });
});
