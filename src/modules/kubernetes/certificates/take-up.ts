import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { WITH_ETCDCTL } from '../etcd/etcdctl.ts';
import { type Condition, kubectlLine, waitUntil } from '../health.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { KUBELET_KUBECONFIG, MANIFESTS } from '../paths.ts';
import { withRunning } from '../static-pods.ts';
import type { Component } from './catalog.ts';
import type { Member } from './member.ts';

const REASON = 'its certificates are new';
/** An API server stops listening at once, and then waits a minute for watches that never end. */
const GRACE_SECONDS = 5;
const STOP_SECONDS = 60;
const STEADY_SECONDS = 3;

const CLIENTS = {
  'kube-controller-manager': { port: 10257, kubeconfig: '/etc/kubernetes/controller-manager.conf' },
  'kube-scheduler': { port: 10259, kubeconfig: '/etc/kubernetes/scheduler.conf' },
};

/** Has the components of one host take up their new certificates, and waits for the proof that each has. */
export async function takeUp(member: Member, owed: readonly Component[], pki: string, seconds: number): Promise<void> {
  const { machine, node } = member;
  const wait = (condition: Condition) => waitUntil(machine, condition, seconds);
  if (owed.includes('etcd')) await wait(etcdServes(`${pki}/etcd/server.crt`));
  if (!node) return;
  if (owed.includes('kube-apiserver')) {
    await restartStaticPod(machine, 'kube-apiserver');
    await wait(apiServes(node.address, `${pki}/apiserver.crt`));
  }
  // These two do not start without the API.
  const clients = owed.filter((each) => each === 'kube-controller-manager' || each === 'kube-scheduler');
  for (const component of clients) await restartStaticPod(machine, component);
  for (const component of clients) await wait(clientIsHealthy(component));
  if (owed.includes('kubelet')) await wait(kubeletReports(node.name));
}

/** This also ends the kubelet's pause, of up to five minutes, before it starts a container that has kept failing. */
export async function restartKubelet(host: Host): Promise<void> {
  await host.perform({
    kind: 'service',
    summary: 'restart kubelet',
    reason: REASON,
    script: 'systemctl reset-failed kubelet; systemctl restart kubelet',
  });
}

/** Deleting a static pod through the API restarts nothing, and a manifest that is moved away may never come back. */
async function restartStaticPod(host: Host, component: Component): Promise<void> {
  const script = `${WITH_TOOLS}\n${withRunning([component])}
    ctr version >/dev/null || exit
    for id in $(running); do
      ctr --namespace k8s.io tasks kill "$id"; waited=0
      while running | grep -q "$id"; do
        [ $((waited += 1)) -lt ${GRACE_SECONDS} ] || ctr --namespace k8s.io tasks kill --signal KILL "$id"
        [ $waited -lt ${STOP_SECONDS} ] || { echo "The container $id does not stop" >&2; exit 1; }
        sleep 1
      done
    done`;
  await host.perform({ kind: 'service', summary: `restart ${component}`, reason: REASON, script });
}

// With a server's own certificate as the only authority, a client accepts that one and no other.

export const apiServes = (address: string, certificate: string): Condition => ({
  summary: 'the API server is ready, and serves its certificate file',
  test: `${kubectlLine()} ${sh`--server https://${address}:6443 --certificate-authority ${certificate} get --raw /readyz`}`,
});

/** etcd reads its certificates for each new connection, so no member stops, and quorum is never at risk. */
const etcdServes = (certificate: string): Condition => ({
  summary: 'etcd is healthy, and serves its certificate file',
  test: `${WITH_ETCDCTL}\n${sh`etcdctl --cacert=${certificate} endpoint health`}`,
});

/** Asked of the component itself: its pod's status may be that of its forerunner, and lags by a minute or more. */
function clientIsHealthy(component: keyof typeof CLIENTS): Condition {
  const { port, kubeconfig } = CLIENTS[component];
  const setting = (flag: string) => sh`sed -n ${`s/^ *- --${flag}=//p`} ${MANIFESTS}/${component}.yaml | tail -n 1`;
  const test = `address=$(${setting('bind-address')}) port=$(${setting('secure-port')})
    case $address in ('' | 0.0.0.0 | ::) address=127.0.0.1; esac
    ${kubectlLine()} --server "https://$address:\${port:-${port}}" --insecure-skip-tls-verify get --raw /healthz &&
    ${kubectlLine(kubeconfig)} get --raw /version >/dev/null`;
  return { summary: `${component} is healthy`, test, steady: STEADY_SECONDS };
}

/** The kubelet renews its Lease every 10 s, with its own certificate. */
function kubeletReports(node: string): Condition {
  const query = sh`--namespace kube-node-lease get lease ${node} --output jsonpath={.spec.renewTime}`;
  const test = `systemctl is-active kubelet >/dev/null || { echo it does not run; exit 1; }
    started=$(TZ=UTC systemctl show --property ActiveEnterTimestamp kubelet)
    renewed=$(${kubectlLine(KUBELET_KUBECONFIG)} ${query}) || exit
    [ "$(date -d "$renewed" +%s)" -gt "$(date -d "\${started#*=}" +%s)" ] || { echo it last did at "$renewed"; exit 1; }`;
  return { summary: 'the kubelet reports to the API', test };
}
