import { ensureAbsent } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { controlUnit, findUnit } from '../../../host/systemd.ts';
import { defineModule, type Fleet } from '../../module.ts';
import { list, text } from '../../types.ts';
import { endpointIn } from '../endpoint.ts';
import { KUBELET_KUBECONFIG } from '../paths.ts';
import { endpointOf } from '../remove/running-cluster.ts';
import { BALANCER_CONFIGS, type Balancer, balancerIn, installedBalancer, reloadOwed } from './balancer.ts';

export const retireBalancer = defineModule({
  name: 'retire_balancer',
  collection: 'slipway',
  summary: 'Takes the virtual IP off control planes, unless a node may still reach the API by it.',
  parameters: () => ({
    hosts: list(text()).describe('The control planes that have it.'),
    nodes: list(text()).describe('Every node that can be reached.'),
    unreachable: list(text()).describe('The others.'),
  }),

  async run({ hosts, nodes, unreachable }, { fleet, warn }) {
    let changed = false;
    for (const name of hosts) {
      const host = await fleet.reach(name);
      const balancer = await installedBalancer(host);
      if (!balancer) continue;
      const users = [...unreachable, ...(await usersOf(balancer, nodes, fleet))];
      if (users.length > 0 || (await endpointOf(host)).addresses.includes(balancer.address)) {
        warn(
          `control_plane_vip is not set, but ${balancer.address} stays while nodes may use it. Set it again, or set control_plane_endpoint and run site on every node`,
        );
        break;
      }
      await removeBalancer(host);
      changed = true;
    }
    return { changed };
  },
});

export const leaveBalancer = defineModule({
  name: 'leave_balancer',
  collection: 'slipway',
  summary: 'Takes the virtual IP off a control plane that has left, which would otherwise claim it beside the others.',
  parameters: () => ({}),

  async run(_, { host }) {
    await removeBalancer(host);
    return {};
  },
});

async function usersOf({ address }: Balancer, nodes: readonly string[], fleet: Fleet): Promise<string[]> {
  const found = nodes.map(async (name) => {
    const endpoint = endpointIn(await (await fleet.reach(name)).read(KUBELET_KUBECONFIG));
    return endpoint?.startsWith(`${address}:`) ? [name] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Stops the two services and removes their configs, where those are Slipway's. The packages stay. */
export async function removeBalancer(host: Host): Promise<void> {
  for (const [service, path] of Object.entries(BALANCER_CONFIGS)) {
    if (!balancerIn(await host.read(path))) continue;
    const { active, enabled } = await findUnit(host, service);
    if (active) await controlUnit(host, 'stop', service);
    if (enabled) await controlUnit(host, 'disable', service);
    for (const file of [reloadOwed(path), path]) await ensureAbsent(host, file);
  }
}
