import { isAtLeast, parseVersion } from '../version.ts';
import { ARCHITECTURES, type Node } from './node.ts';
import type { Problem } from './problem.ts';

// kubeadm's own floor for a control plane.
const FEWEST_CPUS = 2;
const LEAST_MEMORY_MB = 1700;
/** Certificates that kubeadm has just made are not yet valid to a clock that is far behind. */
const MOST_SKEW_SECONDS = 60;

export interface Expected {
  readonly kubernetes: string;
  readonly allowsCgroupV1: boolean;
  readonly usesPackages: boolean;
  /** The control plane that leads the run. */
  readonly leader?: Node;
}

const OF_ANY_HOST: readonly Problem['check'][] = ['systemd', 'architecture', 'clock', 'identity'];

/** A host that runs only etcd needs nothing of what a kubelet does. */
export function checkEtcdHost(node: Node, expected: Expected): Problem[] {
  return checkNode(node, expected).filter(({ check }) => OF_ANY_HOST.includes(check));
}

/** What can be wrong with one node by itself. */
export function checkNode(node: Node, { kubernetes, allowsCgroupV1, usesPackages, leader }: Expected): Problem[] {
  const problems: Problem[] = [];
  const expect = (holds: boolean, check: Problem['check'], message: string, mend: string) => {
    if (!holds) problems.push({ check, hosts: [node.host], message, mend });
  };
  const { address, addresses, machine, name, serves } = node;
  const skew = Math.round(node.clockSkew - (leader?.clockSkew ?? 0));

  expect(
    node.serviceManager === 'systemd',
    'systemd',
    'systemd is not its init',
    'Use a distribution that boots with systemd.',
  );
  expect(machine in ARCHITECTURES, 'architecture', `its architecture is ${machine}`, 'Use amd64 or arm64 machines.');
  expect(
    !usesPackages || ['Debian', 'RedHat'].includes(node.family),
    'versions',
    `Kubernetes packages are not set up for the ${node.family} family`,
    'Set kubernetes_source to binaries.',
  );
  if (node.isControlPlane) {
    expect(
      node.cpus >= FEWEST_CPUS,
      'cpus',
      `a control plane needs ${FEWEST_CPUS} CPUs, not ${node.cpus}`,
      'Give it more, or make it a worker.',
    );
    expect(
      node.memoryMb >= LEAST_MEMORY_MB,
      'memory',
      `a control plane needs ${LEAST_MEMORY_MB} MB of memory, not ${node.memoryMb}`,
      'Give it more, or make it a worker.',
    );
  }
  expect(
    Math.abs(skew) <= MOST_SKEW_SECONDS,
    'clock',
    `its clock is ${Math.abs(skew)} s ${skew > 0 ? 'ahead of' : 'behind'} that of ${leader?.host ?? 'the controller'}`,
    'Set the clocks, as with `timedatectl set-ntp true`.',
  );
  expect(
    node.cgroupVersion === 2 || allowsCgroupV1 || !isAtLeast(parseVersion(kubernetes) ?? [], 1, 35),
    'cgroup',
    `it has cgroup v1, on which the kubelet ${kubernetes} does not start`,
    'Boot it with systemd.unified_cgroup_hierarchy=1, or use a kubernetes_version before 1.35.',
  );
  if (node.addressFault) problems.push({ check: 'identity', hosts: [node.host], ...node.addressFault });
  expect(
    address !== undefined && addresses.includes(address),
    'identity',
    address === undefined
      ? 'it has no IPv4 address'
      : `${address} is not one of its addresses (${addresses.join(', ')})`,
    'Set node_address to the address by which the other nodes reach it.',
  );
  expect(
    /^[a-z0-9]([a-z0-9.-]{0,251}[a-z0-9])?$/.test(name),
    'identity',
    `'${name}' cannot be a node's name`,
    'Set node_name, or its host name, to letters, digits, dashes and dots.',
  );
  expect(
    !node.isMember || !leader || node.cluster === leader.cluster,
    'identity',
    `it belongs to another cluster than ${leader?.host}'s`,
    'Take it out of the inventory, or reset it: `slipway run reset --limit HOST`.',
  );
  const running = node.isMember ? [serves, node.kubelet] : leader?.isMember ? [leader.serves] : [];
  const other = running.find((version) => version !== undefined && version !== kubernetes);
  expect(
    other === undefined,
    'upgrade',
    `${node.isMember ? 'it' : 'its cluster'} runs Kubernetes ${other}, and kubernetes_version is ${kubernetes}`,
    `Run \`slipway run upgrade\`, or set kubernetes_version to ${other}: this playbook does not upgrade a cluster.`,
  );
  expect(
    !node.isMember || other !== undefined || node.upgrading === undefined,
    'upgrade',
    'its upgrade has not ended',
    'Run `slipway run upgrade` again.',
  );
  return problems;
}
