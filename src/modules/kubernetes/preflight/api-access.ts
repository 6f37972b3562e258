import { str } from '../../../template/python/str.ts';
import { toDict, toJson } from '../../../template/value.ts';
import type { Fleet } from '../../module.ts';
import { API_PORT } from '../endpoint.ts';
import type { Balancer } from '../ha/balancer.ts';
import { fieldsOf } from '../settings/settings.ts';
import type { layoutOf } from './layout.ts';
import type { Node } from './node.ts';

/** How the API is to be reached, as the leader's variables have it. */
export interface ApiAccess {
  readonly endpoint: string;
  readonly balancer?: Balancer;
}

export function apiAccessOf(leader: Node, layout: ReturnType<typeof layoutOf>, fleet: Fleet): ApiAccess {
  const scopeWith = (more: { endpoint?: string }) =>
    fleet.scope(leader.host, toDict({ cluster_layout: { ...layout, ...more } }));
  const own = scopeWith({});
  const address = str(own.get('control_plane_vip') || '');
  const balancer = address ? { address, port: Number(own.get('control_plane_vip_port')) } : undefined;
  const running = leader.isMember ? leader.endpoint : undefined;
  // This is the default of control_plane_endpoint.
  const usual = balancer ? `${address}:${balancer.port}` : (running ?? `${leader.address}:${API_PORT}`);
  const scope = scopeWith({ endpoint: usual });
  const { controlPlaneEndpoint } = fieldsOf(toJson(scope.get('kubeadm_cluster_config') ?? null));
  return { endpoint: String(controlPlaneEndpoint ?? str(scope.get('control_plane_endpoint') ?? usual)), balancer };
}

/** What `cluster_layout` says of the control planes. One that cannot be reached keeps the address on record for it. */
export function controlPlaneLayout(
  access: ApiAccess,
  masters: readonly string[],
  nodes: readonly Node[],
  leader: Node,
) {
  const reached = nodes.filter((node) => node.isControlPlane);
  const addressOf = (name: string) =>
    reached.find(({ host }) => host === name)?.address ?? leader.routes.get(name)?.address ?? [];
  return {
    endpoint: access.endpoint,
    balancer: access.balancer ? { ...access.balancer, backends: masters.flatMap(addressOf).sort() } : null,
    unwanted_balancers: access.balancer ? [] : reached.filter((node) => node.balancer).map(({ host }) => host),
    kubeconfig_owners: new Map(
      reached.flatMap(({ host, isMember, kubeconfigDigest }) =>
        isMember && kubeconfigDigest ? [[kubeconfigDigest, host] as const] : [],
      ),
    ),
  };
}
