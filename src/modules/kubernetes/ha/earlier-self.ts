import { sh } from '../../../base/shell-words.ts';
import { ensureAbsent } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { etcdMembers, type Member, removeMemberScript, WITH_ETCDCTL } from '../etcd/etcdctl.ts';
import { ETCD_DATA } from '../etcd/state.ts';
import { apiAnswers, type Condition, waitUntil } from '../health.ts';
import { kubectl } from '../kubectl.ts';
import { ADMIN_KUBECONFIG, MANIFESTS, UNFINISHED } from '../paths.ts';
import { certificatesDir, fieldsOf } from '../settings/settings.ts';
import { kubeadmConfig, nodeName, type Target, WITH_CONFIG } from '../settings/target.ts';

// A host that was wiped, or whose join was cut short, may be in etcd and have a Node. kubeadm refuses to join over either.

const ETCD_MANIFEST = `${MANIFESTS}/etcd.yaml`;

const addressOf = ({ wanted }: Target) => String(wanted('node').address);
const peerUrl = (address: string | undefined) => `https://${address}:2380`;
export const isMemberAt = (member: Member, address: string | undefined) => member.peerUrl === peerUrl(address);

export const hasStackedEtcd = ({ wanted }: Target) => !fieldsOf(wanted('cluster').etcd).external;

export async function clearEarlierSelf(joiner: Target, leader: Target): Promise<void> {
  const isResumed = Boolean(await joiner.host.stat(UNFINISHED));
  if (hasStackedEtcd(joiner)) {
    if (isResumed) await regainQuorum(joiner, leader);
    await leaveEtcd(joiner, leader);
    if (isResumed) await dropReplica(joiner);
  }
  await deleteNode(joiner, leader);
  // kubeadm would keep these, though they may name an earlier endpoint.
  const pki = certificatesDir(joiner.wanted('cluster'));
  const stale = [ADMIN_KUBECONFIG, `${pki}/apiserver.crt`, `${pki}/apiserver.key`];
  if (isResumed) for (const path of stale) await ensureAbsent(joiner.host, path);
}

const hasQuorum: Condition = { summary: 'etcd has a quorum', test: `${WITH_ETCDCTL}\netcdctl endpoint health` };
const holds = (host: Host, { test }: Condition) =>
  host.look({ script: test, slow: true, parse: ({ code }) => code === 0 });

/**
 * Before 1.29, kubeadm adds a voting member and only then writes its manifest. If it dies between the two in a cluster of
 * one, nothing works until that member starts.
 */
async function regainQuorum(joiner: Target, leader: Target): Promise<void> {
  if (await holds(leader.host, hasQuorum)) return;
  if (!(await joiner.host.stat(ETCD_MANIFEST))) {
    const members = [leader, joiner].map((each) => `${nodeName(each)}=${peerUrl(addressOf(each))}`);
    const flags = { 'initial-cluster': members.join(), 'initial-cluster-state': 'existing' };
    const local = fieldsOf(fieldsOf(joiner.wanted('cluster').etcd).local);
    const extraArgs = String(joiner.wanted('cluster').apiVersion).endsWith('4')
      ? Object.entries(flags).map(([name, value]) => ({ name, value }))
      : flags;
    await joiner.host.perform({
      kind: 'system',
      summary: 'start the etcd member that was added',
      script: `${WITH_CONFIG}\nkubeadm init phase etcd local --config "$work/config" && systemctl restart kubelet`,
      stdin: kubeadmConfig(joiner, { etcd: { local: { ...local, extraArgs } } }),
    });
  }
  await waitUntil(leader.host, hasQuorum, leader.seconds);
}

async function leaveEtcd(joiner: Target, { host, seconds }: Target): Promise<void> {
  const member = (await host.look(etcdMembers)).find((each) => isMemberAt(each, addressOf(joiner)));
  if (!member) return;
  const test = removeMemberScript(member.id);
  await waitUntil(host, { summary: `etcd has let ${nodeName(joiner)}'s earlier member go`, test }, seconds);
}

/** A member that has been removed can never use its data again. It is only moved aside: it may predate the join. */
async function dropReplica({ host, wanted, seconds }: Target): Promise<void> {
  if (await ensureAbsent(host, ETCD_MANIFEST)) {
    const test = `${WITH_ETCDCTL}\n! etcdctl version`;
    await waitUntil(host, { summary: 'its etcd has stopped', test, steady: 3 }, seconds);
  }
  const { dataDir = ETCD_DATA } = fieldsOf(fieldsOf(wanted('cluster').etcd).local);
  const data = `${dataDir}/member`;
  if (!(await host.stat(data))) return;
  await host.perform({ kind: 'system', summary: `move ${data} aside`, script: sh`mv ${data} ${data}-"$(date +%s)"` });
}

/** A Node of its name with another address is another machine's, and is left for kubeadm to judge. */
async function deleteNode(joiner: Target, { host, seconds }: Target): Promise<void> {
  const node = `node/${nodeName(joiner)}`;
  await waitUntil(host, { ...apiAnswers(ADMIN_KUBECONFIG), steady: 1 }, seconds);
  const found = await host.look(
    kubectl('get', node, '--ignore-not-found', '--output=jsonpath={.status.addresses[*].address}'),
  );
  if (!found.stdout.split(' ').includes(addressOf(joiner))) return;
  await host.perform({ kind: 'system', summary: `delete the earlier ${node}`, script: kubectl('delete', node).script });
}
