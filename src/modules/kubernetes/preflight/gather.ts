import pLimit from 'p-limit';
import { SlipwayError } from '../../../base/errors.ts';
import { str } from '../../../template/python/str.ts';
import { asDict } from '../../../template/python/types.ts';
import { toDict } from '../../../template/value.ts';
import { factsOf } from '../../facts/facts.ts';
import { snapshotProbe } from '../../facts/probe.ts';
import type { ModuleContext } from '../../module.ts';
import { setting } from '../../setting.ts';
import { externalEtcd, type Groups } from './groups.ts';
import { type Node, nodeOf } from './node.ts';
import { survey } from './survey.ts';

export interface Gathered {
  readonly nodes: Node[];
  /** The hosts that run etcd, and no kubelet. */
  readonly etcdOnly: Node[];
  /** Every host of an external etcd, whether or not it could be looked at. */
  readonly externalEtcd: readonly string[];
  /** A restore is about to move etcd's data aside. */
  readonly isRestored?: boolean;
  /** The hosts that could not be looked at, each with why. */
  readonly missing: ReadonlyMap<string, SlipwayError>;
}

/** Looks at every host of the cluster, also at those that this run leaves out: the others need routes to them. */
export async function gatherNodes(groups: Groups, context: ModuleContext): Promise<Gathered> {
  const { masters, workers, etcd } = groups;
  const { scope, fleet } = context;
  const hostsIn = (variable: string) => [scope.get(variable) ?? []].flat().map(str);
  const lost = new Set(hostsIn('ansible_play_hosts_all'));
  for (const host of hostsIn('ansible_play_hosts')) lost.delete(host);
  const missing = new Map<string, SlipwayError>();

  const lookAt = async (name: string): Promise<Node[]> => {
    try {
      if (lost.has(name))
        throw new SlipwayError('it cannot be logged in to, or sudo does not work', { mend: 'See its error above.' });
      const host = await fleet.reach(name);
      const hasFacts = asDict(fleet.variables(name).get('ansible_facts') ?? null).has('all_ipv4_addresses');
      const [found, snapshot] = await Promise.all([
        survey(host, masters.includes(name), masters.length > 1, setting(fleet.scope(name), 'content_receipts_dir')),
        hasFacts || host.look(snapshotProbe()),
      ]);
      if (snapshot !== true) fleet.addFacts(name, toDict(factsOf(snapshot)));
      return [nodeOf(name, fleet.variables(name), masters.includes(name), found)];
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      missing.set(name, error);
      return [];
    }
  };
  const inTurn = pLimit(Number(scope.get('ansible_forks')));
  const lookAtAll = async (names: string[]) => (await Promise.all(names.map((name) => inTurn(lookAt, name)))).flat();
  const inKubernetes = new Set([...masters, ...workers]);
  const [nodes, etcdOnly] = await Promise.all([
    lookAtAll([...inKubernetes]),
    lookAtAll(etcd.filter((name) => !inKubernetes.has(name))),
  ]);
  return { nodes, etcdOnly, externalEtcd: externalEtcd(groups), missing };
}
