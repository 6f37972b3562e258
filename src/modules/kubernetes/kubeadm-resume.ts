import type { Host } from '../../host/host.ts';
import { controlUnit } from '../../host/systemd.ts';
import { nodeIsNotReady, waitUntil } from './health.ts';
import { TOOLS_PATH } from './kubectl.ts';
import { KUBELET_KUBECONFIG, KUBERNETES_FOLDER } from './paths.ts';

// What it takes to run `kubeadm init` or `join` again after one that was cut short.

/** kubeadm inherits this lock, so it is held for as long as kubeadm lives, even if its run has died. */
const LOCK = '/run/slipway-kubeadm.lock';

/** As descriptor 9. No other user may open it, and so hold it. */
export const OPEN_LOCK = `(umask 077 && : >>${LOCK}) && exec 9>>${LOCK} || exit`;

/** Longer than kubeadm's own waits. */
const MOST_SECONDS = 600;

/** What kubeadm's preflight would find of its own earlier, unfinished work. Its phases then take up what they made. */
export const LEFTOVERS = [
  'DirAvailable--etc-kubernetes-manifests',
  'DirAvailable--var-lib-etcd',
  'FileAvailable--etc-kubernetes-bootstrap-kubelet.conf',
  'FileAvailable--etc-kubernetes-kubelet.conf',
  'FileAvailable--etc-kubernetes-pki-ca.crt',
  ...['etcd', 'kube-apiserver', 'kube-controller-manager', 'kube-scheduler'].map(
    (name) => `FileAvailable--etc-kubernetes-manifests-${name}.yaml`,
  ),
  ...[2379, 2380, 6443, 10250, 10257, 10259].map((port) => `Port-${port}`),
];

const KUBECONFIGS = ['admin', 'super-admin', 'kubelet', 'bootstrap-kubelet', 'controller-manager', 'scheduler'];
const CERTIFICATES = [
  ...['ca', 'apiserver', 'apiserver-kubelet-client', 'apiserver-etcd-client', 'front-proxy-ca', 'front-proxy-client'],
  ...['ca', 'server', 'peer', 'healthcheck-client'].map((name) => `etcd/${name}`),
];

/** A node does not learn that its link has gone silent, so the kubeadm of a dead run may still be at work. */
export async function awaitEarlierKubeadm(host: Host): Promise<void> {
  const complain = `echo 'It still runs after ${MOST_SECONDS} s. End it, and run again.' >&2; exit 1`;
  await host.perform({
    kind: 'system',
    summary: "wait until no earlier run's kubeadm is at work",
    script: `${TOOLS_PATH}; ${OPEN_LOCK}; timeout ${MOST_SECONDS} flock 9 || { ${complain}; }`,
  });
}

/**
 * kubeadm writes its files in place, and each key before its certificate. It then takes an empty file or a lone key for
 * the user's, and fails on it.
 * @param since When the first attempt began. What is older is not kubeadm's.
 */
export async function removeHalfWritten(host: Host, pki: string, since: number): Promise<void> {
  const wholes = [
    ...KUBECONFIGS.map((name) => [`${KUBERNETES_FOLDER}/${name}.conf`]),
    ...CERTIFICATES.map((name) => [`${pki}/${name}.key`, `${pki}/${name}.crt`]),
    [`${pki}/sa.key`, `${pki}/sa.pub`],
  ];
  const removals = wholes.map(async (paths) => {
    const found = await Promise.all(paths.map((path) => host.stat(path)));
    if (found.at(-1)?.size) return;
    for (const path of paths.filter((_, index) => (found[index]?.mtime ?? since) > since))
      await host.apply({ kind: 'remove', path });
  });
  await Promise.all(removals);
}

/** kubeadm refuses to join under the name of a Ready Node, also where that is its own work. It starts the kubelet again. */
export async function standDown(host: Host, node: string): Promise<void> {
  await controlUnit(host, 'stop', 'kubelet', 'kubeadm join was cut short');
  if (await host.stat(KUBELET_KUBECONFIG)) await waitUntil(host, nodeIsNotReady(node), MOST_SECONDS);
}
