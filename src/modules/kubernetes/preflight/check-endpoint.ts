import { findUnit } from '../../../host/systemd.ts';
import type { Fleet, ModuleContext } from '../../module.ts';
import { API_PORT, isPort, parseEndpoint } from '../endpoint.ts';
import { BALANCER_CONFIGS, type Balancer, balancerIn } from '../ha/balancer.ts';
import { endpointOf } from '../remove/running-cluster.ts';
import { Subnet } from '../subnet.ts';
import type { ApiAccess } from './api-access.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

const problem = (message: string, mend: string, ...hosts: string[]): Problem[] => [
  { check: 'endpoint', hosts, message, mend },
];

export async function checkEndpoint(
  { endpoint, balancer }: ApiAccess,
  nodes: readonly Node[],
  leader: Node,
  { fleet, warn }: Pick<ModuleContext, 'fleet' | 'warn'>,
): Promise<Problem[]> {
  const faults = balancer ? checkVip(balancer, nodes) : [];
  if (faults.length > 0) return faults;
  const host = parseEndpoint(endpoint)?.host;
  if (host === undefined)
    return problem(
      `control_plane_endpoint is '${endpoint}', which is not a name or an IPv4 address with an optional port`,
      'Write it as api.example.com:6443, in lower case and without https://.',
    );
  const controlPlanes = nodes.filter((node) => node.isControlPlane);
  const owner = controlPlanes.find(({ address }) => address === host);
  if (owner && owner !== leader && !owner.isMember && endpoint === `${host}:${API_PORT}`)
    return problem(
      `the API's endpoint is ${endpoint}, so it would have to join through itself`,
      `Set control_plane_vip, or control_plane_endpoint to a load balancer or to ${leader.address}:${API_PORT}.`,
      owner.host,
    );
  if (owner && controlPlanes.length > 1)
    warn(
      `Every node reaches the API through ${owner.host} alone. While that is down the nodes go NotReady and kubectl fails, however many control planes run. Set control_plane_vip, or control_plane_endpoint to a load balancer`,
    );
  if (!balancer) return [];
  const found = controlPlanes.map((node) => checkServices(node, fleet));
  return [...(await checkChange(balancer, leader, fleet)), ...(await Promise.all(found)).flat()];
}

export function checkVip({ address, port }: Balancer, nodes: readonly Node[]): Problem[] {
  const vip = address.includes('/') ? undefined : Subnet.parse(address);
  if (!vip)
    return problem(`control_plane_vip is '${address}', which is not an IPv4 address`, 'Write it as 192.0.2.100.');
  if (!isPort(port) || port === API_PORT)
    return problem(
      `control_plane_vip_port must be a port other than the API server's own, ${API_PORT}`,
      'Take it out, or set it to one such as 8443.',
    );
  const mend = "Choose a free address on the control planes' network.";
  return nodes.flatMap(({ host, network, isControlPlane, ...node }) => {
    if (node.address === address || (node.addresses.includes(address) && node.balancer?.address !== address))
      return problem(`control_plane_vip ${address} is its own address`, mend, host);
    if (!isControlPlane || !network) return [];
    const isInside = vip.first > network.first && vip.first < network.first + network.size - 1;
    return isInside
      ? []
      : problem(`control_plane_vip ${address} is no host's address in its network, ${network}`, mend, host);
  });
}

/** The nodes would lose the API at once, and for as long as it takes to reach them all. */
async function checkChange(wanted: Balancer, { host, balancer, isMember }: Node, fleet: Fleet): Promise<Problem[]> {
  if (!isMember || !balancer || (balancer.address === wanted.address && balancer.port === wanted.port)) return [];
  if (!(await endpointOf(await fleet.reach(host))).addresses.includes(balancer.address)) return [];
  return problem(
    `the cluster uses the virtual IP ${balancer.address}:${balancer.port}, which ${wanted.address}:${wanted.port} would replace`,
    "Put it back, and run with control_plane_endpoint set to a control plane's address. Then change it, and take control_plane_endpoint out.",
  );
}

/** A section that makes either service do something. A package's own config has none, or its service does not run. */
const HAS_A_JOB = /^\s*(?:frontend|listen|vrrp_instance|virtual_server|include)\s/m;

async function checkServices({ host: name }: Node, fleet: Fleet): Promise<Problem[]> {
  const host = await fleet.reach(name);
  const found = Object.entries(BALANCER_CONFIGS).map(async ([service, path]) => {
    const config = await host.read(path);
    if (balancerIn(config) || !HAS_A_JOB.test(String(config)) || !(await findUnit(host, service)).active) return [];
    return problem(
      `${service} runs with a ${path} that control_plane_vip would replace`,
      'Stop it, or have it serve the API and set control_plane_endpoint instead.',
      name,
    );
  });
  return (await Promise.all(found)).flat();
}
