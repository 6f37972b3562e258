import { sh } from '../../../base/shell-words.ts';
import { kubectlLine, waitScript } from '../health.ts';
import { nodeName, type Target } from '../settings/target.ts';
import { isAtLeast, parseVersion } from '../version.ts';

// kubeadm 1.20's etcd pod asks for ephemeral storage, which a kubelet that has just registered does not have yet. The
// kubelet then rejects the pod for good, after the member has been added, and a cluster of one loses its quorum.

const PHASE = 'control-plane-join';

export const etcdAsksForStorage = ({ wanted }: Target) =>
  !isAtLeast(parseVersion(String(wanted('cluster').kubernetesVersion)) ?? [], 1, 21);

/** Has a join stop before it adds the member, and go on once the pod can be admitted. */
export function withPauseBeforeEtcd(joiner: Target) {
  const query = sh`get node ${nodeName(joiner)} --output=jsonpath={.status.allocatable.ephemeral-storage}`;
  const test = `${kubectlLine()} ${query} | grep '^[1-9]'`;
  const pause = waitScript({ summary: 'the node has reported its storage', test, steady: 1 }, joiner.seconds);
  return { skip_phases: [PHASE], sequel: `${pause}\nkubeadm join phase ${PHASE} all --config "$config"` };
}
