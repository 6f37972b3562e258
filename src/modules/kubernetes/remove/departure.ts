import { SlipwayError } from '../../../base/errors.ts';
import { asDict } from '../../../template/python/types.ts';
import type { ModuleContext } from '../../module.ts';
import { gatherNodes } from '../preflight/gather.ts';
import { groupsOf } from '../preflight/groups.ts';
import type { Node } from '../preflight/node.ts';
import { findLeaver, type Leaver, presumedIdentity } from './leavers.ts';
import { askApi, askEtcd, type Etcd, servesApi } from './running-cluster.ts';

export interface Departure {
  readonly leavers: readonly (Leaver & { host: string; isListed: boolean; machine?: Node })[];
  /** Those that can be reached, as are the control planes: the ones that run, and stay. */
  readonly staying: readonly Node[];
  readonly controlPlanes: readonly Node[];
  readonly unreachable: readonly string[];
  /** The first of the control planes on which the API answers. */
  readonly leader?: Node;
  readonly etcd?: Etcd | SlipwayError;
  readonly members: Etcd['members'];
}

/**
 * Looks at every host, of which some are to leave, and any may be dead. Gives a function that asks the cluster about them.
 * @param names Hosts, or the names of Nodes or of etcd's members.
 */
export async function surveyDeparture(names: readonly string[], context: ModuleContext) {
  const { fleet, scope } = context;
  const groups = groupsOf(asDict(scope.get('groups') ?? null));
  const listed = new Set([...groups.masters, ...groups.workers, ...groups.etcd]);
  const { missing, ...gathered } = await gatherNodes(groups, context);
  const nodes = [...gathered.nodes, ...gathered.etcdOnly];
  const running = nodes.filter(servesApi);
  const machines = new Map(nodes.map((node) => [node.host, node]));
  const identityOf = (host: string) =>
    machines.get(host) ?? presumedIdentity(host, listed.has(host) ? fleet.variables(host) : undefined, running[0]);
  const hostNamed = (name: string) => [...listed].find((host) => identityOf(host).name === name);
  const leaving = new Set(names.map((name) => (listed.has(name) ? name : (hostNamed(name) ?? name))));

  const stays = ({ host }: Node) => !leaving.has(host);
  const staying = nodes.filter(stays);
  const controlPlanes = running.filter(stays);
  const etcdHosts = [...staying, ...nodes.filter((node) => !stays(node))]
    .filter((node) => servesApi(node) || groups.etcd.includes(node.host))
    .map(({ host }) => host);

  return async function ask(): Promise<Departure> {
    const [api, etcd] = await Promise.all([askApi(controlPlanes, fleet), askEtcd(etcdHosts, fleet)]);
    const members = etcd instanceof SlipwayError ? [] : (etcd?.members ?? []);
    const records = { objects: api?.objects ?? [], members, staying };
    const leavers = [...leaving].map((host) => ({
      ...findLeaver(identityOf(host), records),
      host,
      isListed: listed.has(host),
      machine: machines.get(host),
    }));
    return { leader: api?.leader, etcd, members, leavers, staying, controlPlanes, unreachable: [...missing.keys()] };
  };
}
