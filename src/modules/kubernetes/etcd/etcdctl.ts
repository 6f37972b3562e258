import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Probe } from '../../../host/probe.ts';
import type { Condition } from '../health.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { ETCD_PKI, ETCD_UNIT } from '../paths.ts';
import { withRunning } from '../static-pods.ts';

const LOGIN = [
  '--endpoints=https://127.0.0.1:2379',
  `--cacert=${ETCD_PKI}/ca.crt`,
  `--cert=${ETCD_PKI}/healthcheck-client.crt`,
  `--key=${ETCD_PKI}/healthcheck-client.key`,
].join(' ');

/**
 * Defines the shell function `etcdctl`, which asks this host's own member and needs no API server.
 * For a stacked member it runs in the static pod, which shares only /var/lib/etcd and the certificates with the host.
 */
export const WITH_ETCDCTL = `${WITH_TOOLS}
${withRunning(['etcd'])}
etcdctl() {
  if [ -e ${ETCD_UNIT} ]; then command etcdctl ${LOGIN} "$@"; return; fi
  for container in $(running); do
    read -r exec_id </proc/sys/kernel/random/uuid
    ctr --namespace k8s.io tasks exec --exec-id "$exec_id" "$container" etcdctl ${LOGIN} "$@" </dev/null; return
  done
  echo 'etcd does not run here' >&2; return 1
}`;

export interface Member {
  /** In hex, as etcdctl takes it. */
  readonly id: string;
  /** Empty until it has started. */
  readonly name: string;
  readonly peerUrl: string;
  readonly clientUrl: string;
  readonly isLearner: boolean;
}

export const etcdMembers: Probe<readonly Member[]> = {
  script: `${WITH_ETCDCTL}\netcdctl member list`,
  slow: true,
  parse: (output) =>
    succeeded(output, "list etcd's members")
      .trim()
      .split('\n')
      .map((line) => {
        const [id = '', , name = '', peerUrl = '', clientUrl = '', learner] = line.split(', ');
        return { id, name, peerUrl, clientUrl, isLearner: learner === 'true' };
      }),
};

/**
 * Succeeds once that member is gone. It is for trying again and again: etcd refuses while it doubts the other members,
 * as it does for some seconds after one has connected.
 */
export const removeMemberScript = (id: string) => `${WITH_ETCDCTL}
  members=$(etcdctl member list) || exit
  case $members in (*${sh`${`${id},`}`}*) ${sh`etcdctl member remove ${id}`};; esac`;

/** Asked on a member: every member answers, and agrees with a quorum. */
export const etcdIsHealthy: Condition = {
  summary: 'every etcd member is healthy',
  test: `${WITH_ETCDCTL}\netcdctl endpoint health --cluster`,
};
