import { sh } from '../../../base/shell-words.ts';
import { ensureFile } from '../../../host/ensure.ts';
import { controlUnit } from '../../../host/systemd.ts';
import { endpointIn, parseEndpoint, withEndpoint, withPort } from '../endpoint.ts';
import { apiAnswersAt, kubectlLine, waitUntil } from '../health.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { ADMIN_KUBECONFIG, KUBELET_KUBECONFIG } from '../paths.ts';
import { isAtLeast, parseVersion } from '../version.ts';
import { healthyKubelet, reissueApiCertificate } from './node-steps.ts';
import type { Target } from './target.ts';

// The steps by which the API moves to another endpoint. None of them needs the old one to answer.

const SUPER_ADMIN_KUBECONFIG = '/etc/kubernetes/super-admin.conf';

const endpointOf = ({ wanted }: Target) => withPort(String(wanted('cluster').controlPlaneEndpoint));
const hostOf = (endpoint = '') => parseEndpoint(endpoint)?.host ?? [];

/** The certificate keeps the old endpoint's name, by which the other nodes still come. */
export async function certifyEndpoint(target: Target): Promise<void> {
  const endpoints = [endpointIn(await target.host.read(ADMIN_KUBECONFIG)), endpointOf(target)];
  await reissueApiCertificate(target, endpoints.flatMap(hostOf));
}

/** The controller manager and the scheduler are left alone: they use their own node's API server. */
export async function repointKubeconfigs(target: Target): Promise<void> {
  const { host, seconds, wanted } = target;
  const endpoint = endpointOf(target);
  await waitUntil(host, apiAnswersAt(endpoint, KUBELET_KUBECONFIG), seconds);
  // From 1.33, so does a control plane's kubelet.
  const isKubeletLocal =
    isAtLeast(parseVersion(String(wanted('cluster').kubernetesVersion)) ?? [], 1, 33) &&
    endpointIn(await host.read(KUBELET_KUBECONFIG)) === withPort(String(wanted('node').address));
  for (const path of [ADMIN_KUBECONFIG, SUPER_ADMIN_KUBECONFIG, ...(isKubeletLocal ? [] : [KUBELET_KUBECONFIG])]) {
    const kubeconfig = await host.read(path);
    if (!kubeconfig) continue;
    await ensureFile(host, path, {
      kind: 'bytes',
      bytes: Buffer.from(withEndpoint(kubeconfig, endpoint)),
      isSecret: true,
    });
  }
  if (isKubeletLocal) return;
  await controlUnit(host, 'restart', 'kubelet', `the API moves to ${endpoint}`);
  await waitUntil(host, { ...healthyKubelet(target), steady: 0 }, seconds);
}

/**
 * kube-proxy's pods are deleted rather than rolled out, which would wait for ever on nodes that have lost the old endpoint.
 * Their rules stay in force meanwhile.
 */
export async function publishEndpoint(target: Target): Promise<void> {
  const endpoint = endpointOf(target);
  for (const [namespace, name] of [
    ['kube-public', 'cluster-info'],
    ['kube-system', 'kube-proxy'],
  ] as const) {
    const kubectl = `${kubectlLine()} --namespace=${namespace}`;
    await target.host.perform({
      kind: 'system',
      summary: `point the ConfigMap ${name} to ${endpoint}`,
      script: `${WITH_TOOLS}
        found=$(${kubectl} get configmap ${name} --ignore-not-found --output=json) || exit
        [ -z "$found" ] || printf %s "$found" |
          ${sh`sed ${`s|server: https://[^\\"]*|server: https://${endpoint}|`}`} | ${kubectl} replace --filename=-`,
    });
  }
  await target.host.perform({
    kind: 'service',
    summary: 'restart the pods of kube-proxy',
    reason: `the API moves to ${endpoint}`,
    script: `${WITH_TOOLS}\n${kubectlLine()} --namespace=kube-system delete pods --selector=k8s-app=kube-proxy --wait=false`,
  });
}
