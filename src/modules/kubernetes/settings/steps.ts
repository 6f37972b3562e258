import { controlPlaneIsHealthy, kubectlLine, waitUntil } from '../health.ts';
import { kubectl, WITH_TOOLS } from '../kubectl.ts';
import { certifyEndpoint, publishEndpoint, repointKubeconfigs } from './endpoint-steps.ts';
import {
  reconfigureKubelet,
  reissueApiCertificate,
  reissueCertificate,
  replaceStaticPod,
  rewriteKubeletFlags,
  taintControlPlane,
} from './node-steps.ts';
import { nodeName, runKubeadm, type Target } from './target.ts';

/** Each may be taken again after a run that died. */
export const STEPS = {
  images: async (target) => (target.usesBundle ? undefined : runKubeadm(target, 'config images pull')),
  etcd: (target) => replaceStaticPod(target, 'etcd', 'etcd local'),
  apiserver: (target) => replaceStaticPod(target, 'kube-apiserver', 'control-plane apiserver'),
  'controller-manager': (target) =>
    replaceStaticPod(target, 'kube-controller-manager', 'control-plane controller-manager'),
  scheduler: (target) => replaceStaticPod(target, 'kube-scheduler', 'control-plane scheduler'),
  'apiserver-certificate': (target) => reissueApiCertificate(target),
  'endpoint-certificate': certifyEndpoint,
  kubeconfigs: repointKubeconfigs,
  'publish-endpoint': publishEndpoint,
  'etcd-server-certificate': (target) => reissueCertificate(target, 'etcd/server'),
  'etcd-peer-certificate': (target) => reissueCertificate(target, 'etcd/peer'),
  'control-plane-health': (target) => waitUntil(target.host, controlPlaneIsHealthy(nodeName(target)), target.seconds),
  'upload-cluster': (target) => runKubeadm(target, 'init phase upload-config kubeadm', { needsApi: true }),
  'upload-kubelet': (target) => runKubeadm(target, 'init phase upload-config kubelet', { needsApi: true }),
  kubelet: reconfigureKubelet,
  'kubelet-flags': rewriteKubeletFlags,
  taint: taintControlPlane,
  'kube-proxy': (target) => rollOutAddon(target, 'daemonset', 'kube-proxy'),
  coredns: (target) => rollOutAddon(target, 'deployment', 'coredns'),
} satisfies Record<string, (target: Target) => Promise<void>>;

export type Step = keyof typeof STEPS;

/** kube-proxy has no readiness probe, so one that exits over a setting is Ready for a moment. */
const ADDON_STEADY_SECONDS = 5;

async function rollOutAddon(target: Target, kind: string, name: string): Promise<void> {
  const { host, seconds, warn } = target;
  const workload = `${kind}/${name}`;
  const found = await host.look(
    kubectl('--namespace=kube-system', '--request-timeout=10s', 'get', workload, '--ignore-not-found'),
  );
  // In a plan, the API that an earlier step mends may still be down.
  if (found.code === 0 && found.stdout === '')
    return warn(`The cluster has no ${name}, so its settings have no effect`);
  await runKubeadm(target, `init phase addon ${name}`, { needsApi: true });
  const rollout = `${kubectlLine()} --namespace=kube-system rollout`;
  await host.perform({
    kind: 'service',
    summary: `restart the pods of ${name}`,
    reason: 'its settings change',
    script: `${WITH_TOOLS}\n${rollout} restart ${workload}`,
  });
  const test = `said=$(${rollout} status ${workload} --watch=false); echo "$said"; [ -z "\${said##*successfully*}" ] && [ "$said" ]`;
  await waitUntil(host, { summary: `${name} is rolled out`, test, steady: ADDON_STEADY_SECONDS }, seconds);
}
