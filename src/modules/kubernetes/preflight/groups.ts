import { str } from '../../../template/python/str.ts';
import type { Dict } from '../../../template/value.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

/** The groups that make a cluster. Any other is left alone. */
export interface Groups {
  readonly masters: readonly string[];
  readonly master: readonly string[];
  readonly workers: readonly string[];
  readonly etcd: readonly string[];
}

export function groupsOf(groups: Dict): Groups {
  const members = (name: string) => [groups.get(name) ?? []].flat().map(str);
  return { masters: members('masters'), master: members('master'), workers: members('workers'), etcd: members('etcd') };
}

/** The hosts of an external etcd. There are none while the group names only control planes. */
export function externalEtcd({ masters, etcd }: Groups): readonly string[] {
  return etcd.some((host) => !masters.includes(host)) ? etcd : [];
}

/**
 * One whose API answers; else one that has run the cluster, or has begun to, so that a second cluster is never started
 * beside it. `master` settles a choice.
 */
export function chooseLeader(nodes: readonly Node[], { master }: Groups): Node | undefined {
  const controlPlanes = nodes.filter((node) => node.isControlPlane);
  const running = controlPlanes.filter((node) => node.isMember && node.serves);
  const ranks = [running.filter((node) => node.answers), running, controlPlanes.filter((node) => node.cluster)];
  const candidates = ranks.find((rank) => rank.length > 0) ?? controlPlanes;
  return candidates.find((node) => master.includes(node.host)) ?? candidates[0];
}

export function checkGroups({ masters, master }: Groups): Problem[] {
  const problems: Problem[] = [];
  const add = (hosts: readonly string[], message: string, mend: string) =>
    problems.push({ check: 'inventory', hosts, message, mend });
  const outside = (hosts: readonly string[]) => hosts.filter((host) => !masters.includes(host));
  if (masters.length === 0) add([], 'the group `masters` has no host', 'Put the control plane in it.');
  if (outside(master).length > 0)
    add(outside(master), 'in `master` but not in `masters`', 'Put every control plane in `masters`.');
  return problems;
}
