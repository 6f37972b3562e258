import { sh } from '../../../../base/shell-words.ts';
import { ensureAbsent, ensureFile } from '../../../../host/ensure.ts';
import { controlUnit } from '../../../../host/systemd.ts';
import { defineModule } from '../../../module.ts';
import { integer, text } from '../../../types.ts';
import { type Condition, kubectlLine, waitUntil } from '../../health.ts';
import { KUBELET_KUBECONFIG, UPGRADING } from '../../paths.ts';

export const restoreKubelet = defineModule({
  name: 'restore_kubelet',
  collection: 'slipway',
  summary:
    "Points a worker's kubelet at the restored API, and restarts it so that it forgets what came after the snapshot.",
  parameters: () => ({
    name: text().describe('The node, by its name in the cluster.'),
    endpoint: text().describe('Where the API is now.'),
    timeout: integer().default(600).describe('Seconds to wait for it to report.'),
  }),

  async run({ name, endpoint, timeout }, { host }) {
    const earlier = String((await host.read(KUBELET_KUBECONFIG)) ?? '');
    const bytes = Buffer.from(earlier.replace(/(?<=^ *server: ).*/m, () => `https://${endpoint}`));
    await ensureFile(host, KUBELET_KUBECONFIG, { kind: 'bytes', bytes, isSecret: true }, { mode: 0o600 });
    await ensureAbsent(host, UPGRADING);
    await controlUnit(host, 'restart', 'kubelet', 'the cluster is restored');
    await waitUntil(host, hasReported(name), timeout);
    return {};
  },
});

/** The snapshot calls the node Ready whatever has become of it. Only a lease from since the restart shows that it is. */
function hasReported(node: string): Condition {
  const lease = sh`--namespace=kube-node-lease get lease ${node} --output=jsonpath={.spec.renewTime}`;
  return {
    summary: 'the kubelet reports to the restored cluster',
    test: `renewed=$(${kubectlLine(KUBELET_KUBECONFIG)} ${lease}) || exit
      started=$(TZ=UTC systemctl show --value --property ExecMainStartTimestamp kubelet)
      echo "it last did at $renewed"
      [ "$(date -d "$renewed" +%s)" -ge "$(date -d "$started" +%s)" ]`,
  };
}
