import { CommandError } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { controlUnit, findUnit } from '../../../host/systemd.ts';
import { defineModule } from '../../module.ts';
import { act, counted, linesOf } from './lines.ts';
import { unmountBelow } from './mounts.ts';
import { Remover } from './remover.ts';

const BUNDLES = '/run/containerd/io.containerd.runtime.v2.task/k8s.io';
const CRI = 'containerd/io.containerd.grpc.v1.cri';
const CTR = 'timeout 60 ctr --namespace k8s.io';
const CRICTL = 'timeout 15 crictl -r unix:///run/containerd/containerd.sock';

/** Where containerd does not run, its folders tell. */
const LIST_CONTAINERS = `{ systemctl is-active --quiet containerd && ${CTR} containers ls --quiet; } ||
  find ${BUNDLES} /var/lib/${CRI}/sandboxes /var/lib/${CRI}/containers -mindepth 1 -maxdepth 1 -printf '%f\\n' | sort -u`;

/** The CRI answers a moment after containerd has started, once it has gone through its records. */
const WAIT_FOR_CRI = `command -v crictl >/dev/null &&
  for try in $(seq 10); do ${CRICTL} pods -q >/dev/null && break; sleep 1; done`;

/** The CRI also undoes each pod's network. It fails where the network's plugin needs the API, so more follows. */
const REMOVE_THROUGH_CRI = `${CRICTL} pods -q | xargs -r -n 1 -P 8 sh -c '${CRICTL} stopp "$1"; ${CRICTL} rmp "$1"' sh`;

const REMOVE_BY_FORCE = `namespaces=$(grep -ohs '/run/netns/cni-[0-9a-f-]*' ${BUNDLES}/*/config.json | sort -u)
  if systemctl is-active --quiet containerd && left=$(${CTR} containers ls --quiet) && [ -n "$left" ]; then
    for id in $left; do ${CTR} tasks rm --force "$id"; ${CTR} containers rm "$id"; done
    # The CRI forgets them only as it starts. Others' containers outlive that.
    systemctl restart containerd; ${WAIT_FOR_CRI}
  fi
  if systemctl is-active --quiet kubepods.slice; then systemctl kill --signal KILL kubepods.slice; systemctl stop kubepods.slice; fi
  for process in /proc/[0-9]*; do
    case $(tr '\\0' ' ' <"$process/cmdline") in (/*/containerd-shim*' -namespace k8s.io '*) kill -KILL "\${process#/proc/}"; esac
  done 2>/dev/null
  for path in $namespaces; do ip netns delete "\${path##*/}"; done
  ! systemctl is-active --quiet containerd || ! ${CTR} containers ls --quiet | grep . >&2`;

export const resetPods = defineModule({
  name: 'reset_pods',
  collection: 'slipway',
  summary:
    "Where the kubelet has stopped, removes the containers in containerd's namespace `k8s.io`, and their mounts.",
  parameters: () => ({}),

  async run(_, { host, warn }) {
    const [containers, runtime, slice] = await Promise.all([
      linesOf(host, LIST_CONTAINERS),
      findUnit(host, 'containerd'),
      findUnit(host, 'kubepods.slice'),
    ]);
    if (containers.length > 0) {
      const wasRunning = runtime.properties.ActiveState === 'active';
      const runs = wasRunning || (runtime.exists && (await starts(host)));
      if (!runs) warn('containerd does not start. The pods are killed, and its records of them stay until it does.');
      const script = runs ? [WAIT_FOR_CRI, REMOVE_THROUGH_CRI, REMOVE_BY_FORCE].join('\n') : REMOVE_BY_FORCE;
      await act(host, `remove the pods: ${counted(containers.length, 'container')}`, script);
      if (runtime.exists && !runtime.active) await controlUnit(host, 'stop', 'containerd', 'it was stopped before');
    } else if (slice.active) {
      await controlUnit(host, 'stop', 'kubepods.slice');
    }

    const remains = [BUNDLES, `/run/${CRI}`];
    await unmountBelow(host, [...remains, '/var/lib/kubelet/pods', '/var/lib/kubelet/plugins', '/run/calico']);
    if (containers.length > 0) await new Remover(host).remove([BUNDLES, '/run/containerd/runc/k8s.io']);
    return {};
  },
});

export async function starts(host: Host): Promise<boolean> {
  try {
    await controlUnit(host, 'start', 'containerd', 'only it can remove what it holds');
    return true;
  } catch (error) {
    if (error instanceof CommandError) return false;
    throw error;
  }
}
