import { ModuleError } from '../../module.ts';
import { etcdIsHealthy, etcdMembers } from './etcdctl.ts';
import { finishFounding, found, foundersAmong } from './found.ts';
import { join, type Peer } from './join.ts';
import { refresh } from './restart.ts';
import { checkKeys, type EtcdHost, start, waitOn } from './service.ts';
import { ETCD_DATA, peerUrlOf } from './state.ts';

interface Talk {
  progress(message: string): void;
  warn(message: string): void;
}

const namesOf = (hosts: readonly EtcdHost[]) => hosts.map(({ name }) => name);

/**
 * Makes one healthy cluster of these hosts, whatever each has now.
 * @param unreachable The other hosts of the group, of which nothing is known.
 */
export async function converge(all: readonly EtcdHost[], unreachable: readonly string[], talk: Talk): Promise<void> {
  const own = all.filter(({ isInPlay }) => isInPlay);
  if (own.length === 0) return;
  await Promise.all(own.map(checkKeys));
  if (!all.some(({ hasData }) => hasData)) {
    const absent = [...unreachable, ...namesOf(all.filter(({ isInPlay }) => !isInPlay))];
    if (absent.length === 0) return found(all);
    throw new ModuleError(`A new etcd starts on all its hosts together, and this run lacks ${absent.join(', ')}`, {
      mend: 'Run `slipway run etcd` without --limit or --shard, when all can be reached.',
    });
  }

  const founders = foundersAmong(all);
  const voters = all.filter((each) => founders.includes(each) || (each.hasData && !each.firstStart));
  const joiners = own.filter((each) => !voters.includes(each));
  // Together, since none is healthy without a quorum.
  const stopped = voters.filter(({ isInPlay, isRunning, hasData }) => isInPlay && !(isRunning && hasData));
  await Promise.all(stopped.map((each) => start(each)));
  await finishFounding(founders.filter(({ isInPlay }) => isInPlay));

  const running = voters.filter((each) => each.isRunning && !stopped.includes(each));
  const [sponsor] = [...running, ...stopped];
  if (!sponsor) {
    throw new ModuleError('No member of etcd runs that the others could join', {
      mend: `Run again with the hosts that have its data in ${ETCD_DATA}, or restore a backup.`,
    });
  }
  if (stopped.length > 0 && joiners.length === 0) for (const each of stopped) await waitOn(each, etcdIsHealthy, true);
  else await admit(joiners, sponsor, stopped.length > 0, unreachable.length === 0 ? all : undefined, talk);

  for (const member of running.filter(({ isInPlay }) => isInPlay)) {
    talk.progress(`etcd on ${member.name}`);
    await refresh(member);
  }
}

/** @param group All its hosts, if all are known. */
async function admit(
  joiners: readonly EtcdHost[],
  sponsor: EtcdHost,
  hasJustStarted: boolean,
  group: readonly EtcdHost[] | undefined,
  { progress, warn }: Talk,
): Promise<void> {
  if (hasJustStarted) await waitOn(sponsor, { summary: 'etcd lists its members', test: etcdMembers.script });
  const members = await sponsor.host.look({ ...etcdMembers, volatile: hasJustStarted });
  const urlOf = ({ wanted }: EtcdHost) => peerUrlOf(wanted);
  for (const { name, peerUrl } of members) {
    if (group?.every((each) => urlOf(each) !== peerUrl))
      warn(
        `etcd has the member ${name || peerUrl}, which is not in the group \`etcd\`. List it there, and run \`remove-node\` on it.`,
      );
  }
  const listingOf = (joiner: EtcdHost) => members.find(({ peerUrl }) => peerUrl === urlOf(joiner));
  // One that is listed and does not vote would fail the health check before any other's turn.
  const inTurn = [...joiners.filter(listingOf), ...joiners.filter((joiner) => !listingOf(joiner))];
  let peers: readonly Peer[] = members;
  for (const joiner of inTurn) {
    progress(`${joiner.name} joins etcd`);
    const others = peers.filter(({ peerUrl }) => peerUrl !== urlOf(joiner));
    await join(joiner, sponsor, others, listingOf(joiner));
    peers = [...others, { name: String(joiner.wanted.name), peerUrl: urlOf(joiner) }];
  }
}
