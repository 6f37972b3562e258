import type { Json } from '../../../template/value.ts';
import { type Difference, differences, type Fields, type Part } from './settings.ts';
import type { Step } from './steps.ts';

/** What a run does about a field that has changed on a running cluster. */
type Rule = { readonly steps: readonly Step[] } | { readonly takes: string } | { readonly notice: string };

const apply = (...steps: Step[]): Rule => ({ steps });
const refuse = (takes: string): Rule => ({ takes });
const say = (notice: string): Rule => ({ notice });

const newCluster = (what: string) =>
  refuse(`${what} needs a reset: \`slipway run reset\`, which deletes all that the cluster holds.`);
const newNode = (what: string) =>
  refuse(`${what} needs a reset of the node: run \`slipway run remove-node -e node=HOST\`, then this again.`);
const newKubelets = (what: string) =>
  refuse(`${what} needs a reset of every node, since its pods and the kubelet's state rest on the old one.`);

/**
 * The rule for the longest start of a field's name decides, and '' stands for all others.
 * `node` holds all that varies in InitConfiguration and in a node's registration.
 */
const RULES = {
  node: {
    '': newNode('Another registration'),
    name: newNode('A new name'),
    address: newNode('A new address'),
    role: newNode('A move between `masters` and `workers`'),
    kubernetes_source: newNode('A change between binaries and packages'),
    runs_pods: apply('taint'),
    endpoint: apply('kubeconfigs'),
    kubelet_extra_args: apply('kubelet-flags'),
    node_pod_prefix: say('it sizes only the subnets of nodes that join from now on'),
    kubeadm_ignore_preflight_errors: say('it counts only when a node is initialised or joins'),
    kubeadm_skip_phases: say('it counts only at `kubeadm init`, so no phase is run or undone now'),
  },
  cluster: {
    '': newCluster('A change to this field'),
    // Preflight holds the version against the one that runs, and the API follows from it.
    apiVersion: apply(),
    kubernetesVersion: apply(),
    clusterName: newCluster('A new cluster name'),
    controlPlaneEndpoint: apply('endpoint-certificate', 'publish-endpoint'),
    'networking.podSubnet': newCluster('A new pod subnet'),
    'networking.serviceSubnet': newCluster('A new service subnet'),
    'networking.dnsDomain': newCluster('A new cluster domain'),
    imageRepository: apply('images', 'etcd', 'apiserver', 'controller-manager', 'scheduler', 'kube-proxy', 'coredns'),
    certificateValidityPeriod: say('it counts only for certificates that are issued or renewed from now on'),
    apiServer: apply('apiserver'),
    'apiServer.certSANs': apply('apiserver-certificate'),
    'apiServer.timeoutForControlPlane': say('it counts only at `kubeadm init`'),
    'apiServer.extraArgs.advertise-address': newCluster('A new address'),
    'apiServer.extraArgs.secure-port': newCluster('A new port'),
    'apiServer.extraArgs.etcd-prefix': newCluster('A new place in etcd'),
    'apiServer.extraArgs.service-cluster-ip-range': newCluster('A new service subnet'),
    controllerManager: apply('controller-manager'),
    'controllerManager.extraArgs.cluster-cidr': newCluster('A new pod subnet'),
    'controllerManager.extraArgs.service-cluster-ip-range': newCluster('A new service subnet'),
    scheduler: apply('scheduler'),
    etcd: newCluster("A change to etcd's place or version"),
    'etcd.external': newCluster('A move between stacked and external etcd'),
    ...Object.fromEntries(
      ['endpoints', 'caFile', 'certFile', 'keyFile'].map((field) => [`etcd.external.${field}`, apply('apiserver')]),
    ),
    'etcd.local.extraArgs': apply('etcd'),
    'etcd.local.extraEnvs': apply('etcd'),
    'etcd.local.imageRepository': apply('images', 'etcd'),
    'etcd.local.serverCertSANs': apply('etcd-server-certificate'),
    'etcd.local.peerCertSANs': apply('etcd-peer-certificate'),
    'etcd.local.extraArgs.data-dir': newCluster("A new place for etcd's data"),
    'etcd.local.extraArgs.wal-dir': newCluster("A new place for etcd's data"),
    'etcd.local.extraArgs.name': newCluster('A new name for an etcd member'),
    'dns.imageRepository': apply('coredns'),
    'dns.imageTag': apply('coredns'),
    'dns.disabled': say('it counts only at `kubeadm init`, so CoreDNS is neither installed nor removed now'),
    'proxy.disabled': say('it counts only at `kubeadm init`, so kube-proxy is neither installed nor removed now'),
  },
  kubelet: {
    '': apply('upload-kubelet', 'kubelet'),
    clusterDomain: newCluster('A new cluster domain'),
    staticPodPath: newCluster('A new place for static pods'),
    containerRuntimeEndpoint: newKubelets('Another runtime'),
    cgroupDriver: newKubelets('Another cgroup driver'),
    cgroupRoot: newKubelets('Another cgroup layout'),
    cgroupsPerQOS: newKubelets('Another cgroup layout'),
    cpuManagerPolicy: newKubelets('Another CPU manager policy'),
    memoryManagerPolicy: newKubelets('Another memory manager policy'),
    registerWithTaints: {
      steps: ['upload-kubelet'],
      notice: 'it counts only when a node joins; use `kubectl taint` for the others',
    },
  },
  proxy: {
    '': apply('kube-proxy'),
    clusterCIDR: newCluster('A new pod subnet'),
    mode: refuse("Another mode needs a reset and a reboot of every node, since the old mode's rules stay in force."),
  },
} satisfies Partial<Record<Part, Record<string, Rule>>>;

export type RecordedPart = keyof typeof RULES;

const TITLES: Record<RecordedPart, string> = {
  node: "the node's",
  cluster: "ClusterConfiguration's",
  kubelet: "KubeletConfiguration's",
  proxy: "KubeProxyConfiguration's",
};

export interface Verdict {
  readonly steps: readonly Step[];
  readonly refusals: readonly { readonly message: string; readonly mend: string }[];
  readonly notices: readonly string[];
}

/** What it takes to get from the settings that were applied to those that are wanted. */
export function judge(part: RecordedPart, applied: Fields, wanted: Fields): Verdict {
  const changes = differences(applied, wanted).map((difference) => ({
    rule: ruleFor(RULES[part], difference),
    message: `${TITLES[part]} ${difference.field} was ${shown(difference.from)}, and is now ${shown(difference.to)}`,
  }));
  return {
    steps: [...new Set(changes.flatMap(({ rule }) => ('steps' in rule ? rule.steps : [])))],
    refusals: changes.flatMap(({ rule, message }) =>
      'takes' in rule ? [{ message, mend: `${rule.takes} Or put the setting back.` }] : [],
    ),
    notices: changes.flatMap(({ rule, message }) => ('notice' in rule ? [`${message}: ${rule.notice}`] : [])),
  };
}

function ruleFor(rules: Readonly<Record<string, Rule>> & { '': Rule }, { field }: Difference): Rule {
  const matching = Object.entries(rules).filter(([start]) => `${field}.`.startsWith(`${start}.`));
  return matching.sort(([one], [other]) => other.length - one.length)[0]?.[1] ?? rules[''];
}

function shown(value: Json | undefined): string {
  if (value === undefined) return 'unset';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
