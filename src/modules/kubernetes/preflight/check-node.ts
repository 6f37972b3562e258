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
    !usesPackages || node.family === 'Debian',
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
    'Take it out of the inventory, or run `kubeadm reset` on it.',
  );
  expect(
    !node.isMember || serves === undefined || serves === kubernetes,
    'versions',
    `it runs Kubernetes ${serves}, and kubernetes_version is ${kubernetes}`,
    `Set kubernetes_version to ${serves}: this playbook does not upgrade a cluster.`,
  );
  return problems;
}
