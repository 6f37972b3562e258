import type { PodNetwork } from '../network/networks.ts';
import { Subnet } from '../subnet.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

export interface Ranges {
  readonly pods: Subnet;
  readonly services: Subnet;
  readonly nodePrefix: number;
}

export function parseRanges(podSubnet: string, serviceSubnet: string, nodePrefix: number): Ranges | Problem[] {
  const [pods, services] = [Subnet.parse(podSubnet), Subnet.parse(serviceSubnet)];
  const problem = (message: string, mend: string): Problem => ({ check: 'subnets', message, mend });
  const malformed = (name: string, text: string) =>
    problem(`${name} is '${text}', which is not an IPv4 range`, 'Write it as 10.244.0.0/16.');
  if (!pods || !services) {
    return [
      ...(pods ? [] : [malformed('pod_subnet', podSubnet)]),
      ...(services ? [] : [malformed('service_subnet', serviceSubnet)]),
    ];
  }
  if (nodePrefix >= pods.prefix && nodePrefix <= 30) return { pods, services, nodePrefix };
  return [
    problem(
      `pod_subnet ${pods} cannot be cut into a /${nodePrefix} for each node`,
      `Set node_pod_prefix between ${pods.prefix} and 30.`,
    ),
  ];
}

export function checkIdentities(nodes: readonly Node[]): Problem[] {
  return [
    ...duplicates(nodes, 'name', (node) => node.name, 'Give each its own host name, or set node_name.'),
    ...duplicates(
      nodes,
      'address',
      (node) => node.address,
      'Set node_address on each to one that the others can reach.',
    ),
  ];
}

/** What can be wrong between nodes, and between them and the cluster's ranges. */
export function checkNetwork(
  nodes: readonly Node[],
  { pods, services }: Ranges,
  podSubnets: ReadonlyMap<string, string>,
  podNetwork: PodNetwork = 'bridge',
): Problem[] {
  const problems: Problem[] = [
    ...duplicates(nodes, 'pod subnet', (node) => podSubnets.get(node.host), 'Set node_pod_subnet on one of them.'),
  ];
  if (pods.overlaps(services)) {
    problems.push({
      check: 'subnets',
      message: `pod_subnet ${pods} overlaps service_subnet ${services}`,
      mend: 'Move one of them.',
    });
  }
  const [first] = nodes;
  for (const node of nodes) {
    const add = (check: Problem['check'], message: string, mend: string) =>
      problems.push({ check, hosts: [node.host], message, mend });
    const address = node.assumed === 'address' ? undefined : Subnet.parse(node.address ?? '');
    const network = node.network ?? address;
    for (const [name, range] of [
      ['pod_subnet', pods],
      ['service_subnet', services],
    ] as const) {
      if (network?.overlaps(range)) add('subnets', `its network ${network} overlaps ${name} ${range}`, `Move ${name}.`);
    }
    const isInside = (subnet: string) => [Subnet.parse(subnet)].some((parsed) => parsed && pods.contains(parsed));
    if (node.chosenPodSubnet && !isInside(node.chosenPodSubnet)) {
      add('subnets', `node_pod_subnet ${node.chosenPodSubnet} is not within pod_subnet ${pods}`, 'Choose one that is.');
    } else if (node.isMember && node.podSubnet && node.podSubnet !== podSubnets.get(node.host)) {
      add(
        'subnets',
        `its pods are on ${node.podSubnet}, which the settings would change`,
        'A new pod subnet needs a reset of the node. Put the setting back to keep it.',
      );
    } else if (node.address && !podSubnets.has(node.host)) {
      add('subnets', `pod_subnet ${pods} has no room left for it`, 'Widen pod_subnet, or raise node_pod_prefix.');
    }
    if (podNetwork === 'bridge' && address && first?.network && !first.network.contains(address)) {
      add(
        'segment',
        `it is not on ${first.host}'s network, ${first.network}`,
        'The bridge network needs one L2 segment: set node_address to an address there, or pod_network to flannel or calico.',
      );
    }
  }
  return problems;
}

function duplicates(
  nodes: readonly Node[],
  what: string,
  keyOf: (node: Node) => string | undefined,
  mend: string,
): Problem[] {
  const hostsByKey = new Map<string | undefined, string[]>();
  for (const node of nodes) hostsByKey.set(keyOf(node), (hostsByKey.get(keyOf(node)) ?? []).concat(node.host));
  const shared = [...hostsByKey].filter(([key, hosts]) => key !== undefined && hosts.length > 1);
  return shared.map(([key, hosts]) => ({
    check: 'identity',
    hosts,
    message: `they have the same ${what}, ${key}`,
    mend,
  }));
}
