import { sh } from '../../../../base/shell-words.ts';
import { defineModule } from '../../../module.ts';
import { list, text } from '../../../types.ts';
import { waitScript } from '../../health.ts';
import { WITH_TOOLS } from '../../kubectl.ts';
import { DEFAULT_PKI, ETCD_UNIT, MANIFESTS, UPGRADING } from '../../paths.ts';
import { withRunning } from '../../static-pods.ts';

const ASIDE = '/var/lib/slipway-before-restore';
const COMPONENTS = ['kube-apiserver', 'kube-controller-manager', 'kube-scheduler', 'etcd'];
const KUBECONFIGS = ['kubelet', 'bootstrap-kubelet', 'admin', 'super-admin', 'controller-manager', 'scheduler'];
const STOP_SECONDS = 60;

/** The CA outlasts kubelet.conf, so that a run which dies here leaves nothing that looks like another cluster's node. */
const STATE = [
  ...KUBECONFIGS.map((name) => `/etc/kubernetes/${name}.conf`),
  ...COMPONENTS.map((name) => `${MANIFESTS}/${name}.yaml`),
  DEFAULT_PKI,
  '/var/lib/kubelet/pki',
  UPGRADING,
];

/** With the kubelet stopped nothing starts them again, and the node's other pods run on. */
const KILL_STATIC_PODS = `${withRunning(COMPONENTS)}
  ctr version >/dev/null || exit
  left=$(running)
  for container in $left; do ctr --namespace k8s.io tasks kill --signal KILL "$container"; done
  [ -z "$left" ]`;

export const restoreSetAside = defineModule({
  name: 'restore_set_aside',
  collection: 'slipway',
  summary:
    "Stops a host's kubelet, control plane and etcd, and moves their keys, manifests and data to a dated folder.",
  parameters: () => ({ also: list(text()).default([]).describe("More paths to move, such as etcd's data.") }),

  async run({ also }, { host }) {
    const candidates = [...STATE, ...also];
    const found = await Promise.all(candidates.map((path) => host.stat(path)));
    const paths = candidates.filter((_, index) => found[index]);
    if (paths.length === 0) return {};
    const stopped = { summary: 'the control plane has stopped', test: KILL_STATIC_PODS };
    await host.perform({
      kind: 'service',
      summary: 'stop the kubelet, and any control plane and etcd',
      script: `${WITH_TOOLS}
        [ ! -e ${ETCD_UNIT} ] || systemctl stop etcd || exit
        command -v kubelet >/dev/null || exit 0
        systemctl stop kubelet || exit
        ${waitScript(stopped, STOP_SECONDS)}`,
    });
    await host.perform({
      kind: 'system',
      summary: `move ${paths.join(', ')} to ${ASIDE}/TIME`,
      script: sh`set -e; umask 077; aside=${ASIDE}/$(date -u +%Y%m%dT%H%M%SZ)
        for path in ${paths}; do
          [ ! -e "$path" ] || { mkdir -p "$aside\${path%/*}"; mv -T "$path" "$aside$path"; }
        done`,
      foreseeFiles: async () => paths.map((path) => ({ kind: 'remove', path })),
    });
    return {};
  },
});
