import { isDeepStrictEqual } from 'node:util';
import type { Probe } from '../../../host/probe.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { ModuleContext } from '../../module.ts';
import { ETCD_DATA, ETCD_PROGRAM, peerUrlOf, type State, stateOf } from '../etcd/state.ts';
import { isAtLeast, parseVersion } from '../version.ts';
import type { Gathered } from './gather.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

/** What kubeadm gives an API server whose etcd is stacked. */
const STACKED = ['https://127.0.0.1:2379'];
/** The keys of etcd's config on which the role and the other jobs rely. */
const FIXED_KEY =
  /^(name|data-dir|wal-dir|force-new-cluster|advertise-client-urls|initial-(cluster|advertise).*|.*-transport-security)$/;
/** The earliest patch from which etcd's upgrade guides go on to the next minor. */
const LEAST_PATCH: Readonly<Record<string, number>> = { '3.5': 26, '3.6': 11 };

/** The program on disk may be newer than the one that runs. */
const versionInUse: Probe<string | undefined> = {
  script: `pid=$(systemctl show --property MainPID etcd); /proc/\${pid#*=}/exe --version || ${ETCD_PROGRAM} --version`,
  parse: ({ stdout }) => /^etcd Version: (\S+)/m.exec(stdout)?.[1],
};

export interface Surveyed extends State {
  readonly node: Node;
  readonly version?: string;
  /** `etcd_config`. */
  readonly settings?: Value;
}

export async function checkEtcd(
  { nodes, etcdOnly, externalEtcd: hosts, isRestored }: Gathered,
  leader: Node,
  wanted: string,
  { fleet, warn }: ModuleContext,
): Promise<Problem[]> {
  if (hosts.length === 0) return [];
  if (hosts.length % 2 === 0)
    warn(`etcd has ${hosts.length} members, and so survives no more failures than with ${hosts.length - 1}`);
  const surveys = [...nodes, ...etcdOnly]
    .filter(({ host }) => hosts.includes(host))
    .map(async (node): Promise<Surveyed> => {
      const host = await fleet.reach(node.host);
      const state = isRestored ? { hasData: false } : await stateOf(host);
      const version = state.hasData ? await host.look(versionInUse) : undefined;
      return { ...state, node, version, settings: fleet.scope(node.host).get('etcd_config') };
    });
  return judgeEtcd(await Promise.all(surveys), leader, wanted);
}

export function judgeEtcd(members: readonly Surveyed[], leader: Node, wanted: string): Problem[] {
  const problem = (message: string, mend: string): Problem[] => [
    { check: 'etcd', hosts: [leader.host], message, mend },
  ];
  if (leader.isMember && isDeepStrictEqual(leader.etcdServers, STACKED)) {
    return problem(
      'its etcd is stacked, and the group `etcd` now asks for an external one',
      'A move needs a reset of every node. To keep the cluster, leave only control planes in `etcd`.',
    );
  }
  if (leader.isMember && !members.some(({ hasData }) => hasData)) {
    return problem(
      'it runs a cluster, whose data no host of `etcd` that can be reached has',
      'Put its members back in the group, or restore a backup: a new etcd would be empty.',
    );
  }
  return members.flatMap((member) =>
    [...faultsOfSettings(member), ...faultsOfData(member, wanted)].map(
      ([message, mend]): Problem => ({ check: 'etcd', hosts: [member.node.host], message, mend }),
    ),
  );
}

type Fault = readonly [message: string, mend: string];

function faultsOfSettings({ settings = new Map() }: Surveyed): Fault[] {
  if (!isDict(settings))
    return [['etcd_config is not a dictionary', 'Write it as { quota-backend-bytes: 4294967296 }.']];
  const fixed = [...settings.keys()].filter((key) => FIXED_KEY.test(String(key)));
  return fixed.length > 0 ? [[`etcd_config cannot set ${fixed.join(', ')}`, 'Take that out of it.']] : [];
}

function faultsOfData({ node, hasData, config, version }: Surveyed, wanted: string): Fault[] {
  if (!hasData) return [];
  if (!config) {
    const mend = 'Move that folder away, or take the host out of `etcd`.';
    return [[`${ETCD_DATA} holds the data of an etcd that Slipway did not set up`, mend]];
  }
  if (config.name !== node.name || peerUrlOf(config) !== `https://${node.address}:2380`) {
    const mend = 'Put its name and address back, or remove it with `remove-node` and add it again.';
    return [[`it is the member ${config.name} at ${peerUrlOf(config)}, which the settings would change`, mend]];
  }
  const [from, to] = [parseVersion(version ?? ''), parseVersion(wanted)];
  if (!from || !to) return [];
  const [major, minor, patch] = from;
  const message = `it has etcd ${version}, and etcd_version is ${wanted}`;
  if (!isAtLeast(to, ...from)) return [[message, `Set it to ${version} or later: etcd is not downgraded.`]];
  if (isAtLeast(to, major, minor + 2)) return [[message, `Go one minor at a time: first to ${major}.${minor + 1}.`]];
  const least = LEAST_PATCH[`${major}.${minor}`] ?? 0;
  return to[1] > minor && patch < least ? [[message, `Go first to ${major}.${minor}.${least} or a later patch.`]] : [];
}

/** The URLs that the API servers are given. While a member cannot be asked, none that they have is dropped. */
export function etcdEndpoints(hosts: readonly string[], nodes: readonly Node[], leader: Node): string[] {
  const urls = nodes.filter(({ host }) => hosts.includes(host)).map(({ address }) => `https://${address}:2379`);
  return [...new Set([...urls, ...(urls.length < hosts.length ? leader.etcdServers : [])])].sort();
}
