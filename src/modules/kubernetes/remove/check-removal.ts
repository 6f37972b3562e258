import { SlipwayError } from '../../../base/errors.ts';
import { defineModule, type ModuleContext, ModuleError } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { list, text } from '../../types.ts';
import { type Departure, surveyDeparture } from './departure.ts';
import { toleranceOf } from './quorum.ts';
import { refusalOf, votersOf } from './refusals.ts';
import { endpointOf } from './running-cluster.ts';

/** Time for the endpoint to fail over from a node that has only just died. */
const API_WAIT_SECONDS = 30;

const refuse = (message: string, mend: string) => new ModuleError(`${message}. No host was changed`, { mend });

export const checkRemoval = defineModule({
  name: 'check_removal',
  collection: 'slipway',
  summary: 'Finds what a cluster has of some nodes, alive or dead, and fails if it cannot do without them.',
  onlyReads: true,
  runsOnce: true,
  parameters: () => ({
    names: list(text()).describe('Hosts of the inventory, or the names of Nodes that it lacks.'),
  }),

  async run(parameters, context) {
    const names = parameters.names.map((name) => name.trim()).filter(Boolean);
    if (names.length === 0) throw refuse('No node is named', 'Add `-e node=NAME`, with commas between several.');
    if (context.scope.get('ansible_limit') || context.scope.get('hosts_of_other_shards')) {
      throw refuse('Removing a node takes all the others too', 'Run it without --limit and --shard.');
    }
    const ask = await surveyDeparture(names, context);
    const found = await poll(API_WAIT_SECONDS, context, async () => {
      const departure = await ask();
      const [controlPlane] = departure.controlPlanes;
      const endpoint = controlPlane && (await endpointOf(await context.fleet.reach(controlPlane.host)));
      const refusal = refusalOf(departure, endpoint);
      if (refusal) throw refuse(refusal.message, refusal.mend);
      return departure.leader ? { ...departure, leader: departure.leader } : new NotYet('the API to answer');
    });
    if (found instanceof NotYet) {
      throw refuse('The API does not answer on any control plane that stays', 'Mend it, or its endpoint, first.');
    }
    warnOf(found, context);

    const { leavers, staying, leader, etcd } = found;
    const hosts = leavers.map(({ host }) => host);
    // The unhealthy members go first: see quorumFault.
    const members = leavers.flatMap(({ member }) => member ?? []).sort((a, b) => +a.isHealthy - +b.isHealthy);
    return {
      hosts,
      leader: leader.host,
      etcd_host: etcd instanceof SlipwayError ? null : (etcd?.host ?? null),
      nodes: leavers.flatMap(({ object }) => object?.name ?? []),
      members: members.map(({ id, name, peerUrl }) => ({ id, name: name || peerUrl })),
      listed: leavers.filter(({ isListed }) => isListed).map(({ host }) => host),
      reachable: leavers.flatMap(({ machine }) => machine?.host ?? []),
      staying: staying.filter(({ isMember }) => isMember).map(({ host }) => host),
      bare: staying.filter(({ cluster, podSubnet }) => !cluster && !podSubnet).map(({ host }) => host),
    };
  },
});

function warnOf(departure: Departure, { warn }: ModuleContext): void {
  const { leavers, unreachable } = departure;
  for (const { host, isListed } of leavers.filter(({ machine }) => !machine)) {
    const why = isListed ? 'cannot be reached' : 'is not in the inventory';
    warn(
      `${host} ${why}, so the machine is not reset. Reset it before it runs again: its kubelet would register anew.`,
    );
  }
  const absent = unreachable.filter((name) => !leavers.some(({ host }) => host === name));
  if (absent.length > 0) {
    warn(`${absent.join(', ')} cannot be reached. Run \`slipway run site\` when they are back, to drop stale routes.`);
  }
  const voters = votersOf(departure);
  const staying = voters.filter(({ isLeaving }) => !isLeaving);
  if (staying.length < voters.length && toleranceOf(staying) === 0) {
    warn('Until another member joins, etcd will not survive the loss of one more.');
  }
}
