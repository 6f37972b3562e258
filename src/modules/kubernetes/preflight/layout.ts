import { toDict } from '../../../template/value.ts';
import type { PodNetwork } from '../network/networks.ts';
import { fewRanges } from '../network/node-ranges.ts';
import { Subnet } from '../subnet.ts';
import { etcdEndpoints } from './check-etcd.ts';
import type { Gathered } from './gather.ts';
import { ARCHITECTURES, type Node } from './node.ts';
import type { Claim } from './pod-subnets.ts';

/** A host that cannot be reached keeps what the control plane has on record for it. */
export function claimsOf(nodes: readonly Node[], missing: readonly string[], leader: Node | undefined): Claim[] {
  const recorded = (host: string) => leader?.routes.get(host);
  return [
    ...nodes.flatMap(({ host, address, chosenPodSubnet, podSubnet }) =>
      address ? [{ host, address, held: chosenPodSubnet ?? podSubnet ?? recorded(host)?.podSubnet }] : [],
    ),
    ...missing.flatMap((host) =>
      [recorded(host) ?? []].flat().map(({ address, podSubnet }) => ({ host, address, held: podSubnet })),
    ),
  ];
}

/** The fact `cluster_layout`. */
export function layoutOf(
  leader: Node,
  { nodes, etcdOnly, externalEtcd, missing }: Gathered,
  claims: readonly Claim[],
  podSubnets: ReadonlyMap<string, string>,
  podNetwork: PodNetwork,
) {
  const describe = (node: Node) => ({
    name: node.name,
    address: node.address,
    pod_subnet: podSubnets.get(node.host),
    mtu: node.mtu ?? 1500,
    device: node.device,
    arch: ARCHITECTURES[node.machine] ?? node.machine,
    glibc: node.glibc ?? '0',
    has_swap: node.hasSwap,
    has_proxy: node.hasProxy,
    has_tuning: node.hasTuning,
    has_registries: node.hasRegistries,
    has_runtimes: node.hasRuntimes,
    has_runtime_classes: node.hasRuntimeClasses,
    has_runtime_packages: node.hasRuntimePackages,
    has_backup_timer: node.hasBackupTimer,
    runs_firewalld: node.runsFirewalld,
    runs_network_manager: node.runsNetworkManager,
    earlier_pod_network: node.podNetwork === podNetwork ? '' : (node.podNetwork ?? ''),
    is_member: node.isMember,
  });
  // Sorted, so that the inventory's order changes no file; and text, so that it is built once rather than for each node.
  const routes = claims.map(({ host, address }) => `${podSubnets.get(host)} ${address} ${host}\n`).sort();
  return {
    leader: leader.host,
    nodes: new Map([...nodes, ...etcdOnly].map((node) => [node.host, toDict(describe(node))])),
    etcd_endpoints: etcdEndpoints(externalEtcd, [...nodes, ...etcdOnly], leader),
    unreachable: [...missing.keys()],
    routes: routes.join(''),
    networks: fewRanges(nodes.flatMap(({ network, address }) => network ?? Subnet.parse(address ?? '') ?? [])).map(
      String,
    ),
  };
}
