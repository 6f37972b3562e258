import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { withPort } from './endpoint.ts';
import { kubectl, WITH_TOOLS } from './kubectl.ts';
import { ADMIN_KUBECONFIG, KUBELET_KUBECONFIG } from './paths.ts';

// Waits that follow a change. They are actions that run on the node, so a plan lists them and knows what comes after.

export interface Condition {
  /** As in 'the kubelet is healthy'. */
  readonly summary: string;
  /** A script that succeeds while it holds, and says why not. With exit code 99 there is no use in waiting. */
  readonly test: string;
  /** For how many seconds it must hold without a break. */
  readonly steady?: number;
}

export const kubectlLine = (kubeconfig = ADMIN_KUBECONFIG) =>
  sh`kubectl --kubeconfig ${kubeconfig} --request-timeout=10s`;

export function waitScript({ summary, test, steady = 0 }: Condition, seconds: number): string {
  return `deadline=$(($(date +%s) + ${seconds + steady})) since=
    while :; do
      said=$(exec 2>&1; ${test}); code=$? now=$(date +%s)
      if [ $code = 0 ]; then [ $((now - \${since:=$now})) -ge ${steady} ] && break; else since=; fi
      if [ $code = 99 ] || [ $now -ge $deadline ]; then
        printf 'Gave up waiting until %s: %s\\n' ${sh`${summary}`} "$said" >&2; exit 1
      fi
      sleep 1
    done`;
}

export async function waitUntil(host: Host, condition: Condition, seconds: number): Promise<void> {
  const script = `${WITH_TOOLS}\n${waitScript(condition, seconds)}`;
  await host.perform({ kind: 'system', summary: `wait until ${condition.summary}`, script });
}

const READY = '{.status.conditions[?(@.type=="Ready")].status}';
const KUBELET_HEALTH_PORT = 10248;
/** A kubelet reports every 10 s. Until then Ready is its forerunner's word, and it may yet exit over a setting. */
const KUBELET_REPORT_SECONDS = 10;

export function apiAnswers(kubeconfig: string): Condition {
  return { summary: 'the API answers', test: `${kubectlLine(kubeconfig)} get --raw /readyz` };
}

/** @param endpoint In place of the kubeconfig's own. */
export function apiAnswersAt(endpoint: string, kubeconfig = ADMIN_KUBECONFIG): Condition {
  const test = `${kubectlLine(kubeconfig)} ${sh`--server https://${withPort(endpoint)} get --raw /readyz`}`;
  return { summary: `the API answers at ${withPort(endpoint)}`, test };
}

/** Asked on the node itself. @param healthPort As `healthzPort`, with which 0 turns the endpoint off. */
export function kubeletIsHealthy(node: string, healthPort = KUBELET_HEALTH_PORT, address = '127.0.0.1'): Condition {
  const healthz = `${kubectlLine('/dev/null')} ${sh`--server http://${address}:${healthPort} get --raw /healthz`} || exit`;
  const test = [
    'case $(systemctl show --property NRestarts kubelet) in (*=[2-9] | *=??*) echo it keeps exiting; exit 99; esac',
    'systemctl is-active kubelet >/dev/null || { echo it does not run; exit 1; }',
    ...(healthPort === 0 ? [] : [healthz]),
    `ready=$(${kubectlLine(KUBELET_KUBECONFIG)} ${sh`get node ${node} --output jsonpath=${READY}`}) || exit`,
    '[ "$ready" = True ] || { echo the node is not Ready; exit 1; }',
  ];
  return {
    summary: 'the kubelet is healthy',
    test: test.join('\n'),
    steady: KUBELET_REPORT_SECONDS,
  };
}

/** Asked on the node itself. The cluster takes most of a minute to notice that a kubelet has stopped. */
export function nodeIsNotReady(node: string): Condition {
  const ready = `${kubectlLine(KUBELET_KUBECONFIG)} ${sh`get node ${node} --output jsonpath=${READY}`}`;
  return { summary: 'the node is no longer Ready', test: `[ "$(${ready})" != True ]` };
}

const MANIFEST_HASH = '{.metadata.annotations.kubernetes\\.io/config\\.hash}';
const podQuery = (pod: string, fields: string) => [
  '--namespace=kube-system',
  'get',
  'pod',
  pod,
  `--output=jsonpath=${fields}`,
];

/** Tells a static pod from one that another manifest makes. Empty where the API cannot say. */
export function staticPodHash(component: string, node: string): Probe<string> {
  const query = podQuery(`${component}-${node}`, MANIFEST_HASH);
  return { script: kubectl('--request-timeout=10s', ...query).script, slow: true, parse: ({ stdout }) => stdout };
}

/** Asked on a control plane. @param replaces The hash of the pod that it must have taken over from. */
export function staticPodIsHealthy(component: string, node: string, replaces = ''): Condition {
  const test = [
    `pod=$(${kubectlLine()} ${sh`${podQuery(`${component}-${node}`, `${MANIFEST_HASH} ${READY}`)}`}) || exit`,
    `[ "\${pod% *}" != ${sh`${replaces}`} ] || { echo the earlier pod is still listed; exit 1; }`,
    `[ "\${pod#* }" = True ] || { ${sh`echo ${component} is not Ready`}; exit 1; }`,
  ];
  return { summary: `${component} is healthy`, test: test.join('\n') };
}

/** Asked on a control plane: its API server is ready, which takes etcd, and so are the other two components. */
export function controlPlaneIsHealthy(node: string): Condition {
  const pods = ['kube-apiserver', 'kube-controller-manager', 'kube-scheduler'].map((name) =>
    staticPodIsHealthy(name, node),
  );
  const tests = [apiAnswers(ADMIN_KUBECONFIG), ...pods].map(({ test }) => `${test} || exit`);
  return { summary: 'the control plane is healthy', test: tests.join('\n') };
}
