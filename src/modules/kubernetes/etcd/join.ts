import { sh } from '../../../base/shell-words.ts';
import { ensureAbsent } from '../../../host/ensure.ts';
import { etcdIsHealthy, type Member, WITH_ETCDCTL } from './etcdctl.ts';
import { type EtcdHost, start, waitOn } from './service.ts';
import { FIRST_START, peerUrlOf } from './state.ts';

export type Peer = Pick<Member, 'name' | 'peerUrl'>;

/**
 * Brings one host into a running cluster, from wherever an earlier run left it. It is a learner, with no vote, until it has
 * caught up, so one that fails costs no quorum.
 * @param sponsor A member that votes.
 * @param listed The member that has its address already, if any.
 */
export async function join(joiner: EtcdHost, sponsor: EtcdHost, others: readonly Peer[], listed?: Member) {
  const { host, name, wanted } = joiner;
  const self = { name: String(wanted.name), peerUrl: peerUrlOf(wanted) };
  // etcd refuses a change until its members have been connected for some seconds, so each is tried until it holds.
  const askUntil = (summary: string, command: string) => {
    const lookUp = `members=$(etcdctl member list) || exit\nline=$(echo "$members" | ${sh`grep -F ${` ${self.peerUrl},`}`})`;
    return waitOn(sponsor, { summary, test: [WITH_ETCDCTL, lookUp, command].join('\n') });
  };

  if (!joiner.hasData) {
    // With its data it has lost the votes that it gave, so it must not come back as the same member.
    if (listed)
      await askUntil(`etcd has removed the earlier ${name}`, `[ -z "$line" ] || etcdctl member remove "\${line%%,*}"`);
    await waitOn(sponsor, etcdIsHealthy);
    const add = sh`etcdctl member add ${self.name} --learner --peer-urls=${self.peerUrl}`;
    await askUntil(`etcd has added ${name} as a learner`, `[ "$line" ] || ${add}`);
  }
  const peers = [...others, self].map((peer) => `${peer.name}=${peer.peerUrl}`).sort();
  await start(joiner, { 'initial-cluster': peers.join() });
  await waitOn(joiner, { summary: 'etcd answers', test: `${WITH_ETCDCTL}\netcdctl endpoint status` }, true);
  await askUntil(`etcd has promoted ${name}`, `[ "\${line##* }" = false ] || etcdctl member promote "\${line%%,*}"`);
  await waitOn(joiner, etcdIsHealthy);
  await ensureAbsent(host, FIRST_START);
}
