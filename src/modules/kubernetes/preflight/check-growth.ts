import { SlipwayError } from '../../../base/errors.ts';
import type { Fleet } from '../../module.ts';
import { isMemberAt } from '../ha/earlier-self.ts';
import { askEtcd } from '../remove/running-cluster.ts';
import type { Gathered } from './gather.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

/** Why the leader must not start a cluster: there may be one already. */
export function checkFounding(
  { nodes, missing, isRestored }: Gathered,
  leader: Node,
  masters: readonly string[],
): Problem[] {
  if (leader.isMember || isRestored) return [];
  const problem = (hosts: string[], message: string, mend: string): Problem[] =>
    hosts.length > 0 ? [{ check: 'leader', hosts, message, mend }] : [];
  return [
    ...problem(
      masters.filter((host) => missing.has(host)),
      'it cannot be reached and may run the cluster, which no other control plane does',
      'Bring it back. If it is gone for good, take it out of the inventory.',
    ),
    ...problem(
      nodes.filter((node) => node.isMember).map(({ host }) => host),
      'it belongs to a cluster that no host in `masters` runs',
      'Put a running control plane in `masters`, or run `slipway run restore`. For a new cluster, run `slipway run reset`.',
    ),
  ];
}

/**
 * A new etcd member raises the quorum, so none is added while another is dead. One at a newcomer's own address is its
 * earlier self, and is replaced.
 */
export async function checkGrowth(nodes: readonly Node[], leader: Node, fleet: Fleet): Promise<Problem[]> {
  const newcomers = nodes.filter((node) => node.isControlPlane && !node.isMember);
  if (newcomers.length === 0 || !leader.isMember) return [];
  const problem = (message: string, mend: string): Problem[] => [
    { check: 'leader', hosts: newcomers.map(({ host }) => host), message, mend },
  ];
  // A join that was cut short may itself be why etcd has no quorum.
  if (!leader.answers)
    return newcomers.some(({ cluster }) => cluster === leader.cluster)
      ? []
      : problem(
          "it cannot join, since no control plane's API answers",
          "Bring back most of etcd's members. If they are gone for good, run `slipway run restore`.",
        );
  const etcd = await askEtcd([leader.host], fleet);
  if (etcd instanceof SlipwayError) return problem(`it cannot join: ${etcd.message}`, `Mend etcd on ${leader.host}.`);
  return (etcd?.members ?? [])
    .filter((member) => !member.isHealthy && !newcomers.some(({ address }) => isMemberAt(member, address)))
    .flatMap(({ name, peerUrl }) =>
      problem(
        `it cannot join while the etcd member ${name || peerUrl} is down`,
        `Bring that back, or run \`slipway run remove-node -e node=${name || 'NAME'}\` first.`,
      ),
    );
}
