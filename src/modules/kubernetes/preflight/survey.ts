import type { Network } from '../../../host/bare/machine.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { type Certificate, usualCertificates } from '../certificates/expiry.ts';
import {
  API_SERVER_MANIFEST,
  BACKUP_TIMER,
  CA_CERTIFICATE,
  CONTAINERD_PROXY,
  CONTAINERD_TUNING,
  KUBELET_KUBECONFIG,
  ROUTE_TABLE,
  UNFINISHED,
  UPGRADING,
} from '../paths.ts';
import { type ControlPlaneSurvey, surveyControlPlane } from './survey-control-plane.ts';
import { type NetworkSurvey, surveyNetwork } from './survey-network.ts';
import { type RuntimeSurvey, surveyRuntime } from './survey-runtime.ts';

/** What Kubernetes cares about on a machine, beyond its facts. */
export interface Survey extends NetworkSurvey, ControlPlaneSurvey, RuntimeSurvey {
  readonly cgroupVersion: 1 | 2;
  readonly hasSwap: boolean;
  readonly runsFirewalld: boolean;
  readonly runsNetworkManager: boolean;
  readonly glibc?: string;
  /** In an offline plan, what of its network is a guess, and so no ground for a problem. */
  readonly assumed?: Network['assumed'];
  /** The least by which its clock can be ahead of the controller's, in seconds; negative if it is behind. */
  readonly clockSkew: number;
  /** kubeadm has finished here. */
  readonly isMember: boolean;
  /** The digest of its cluster's CA certificate. */
  readonly cluster?: string;
  readonly certificates: readonly Certificate[];
  /** The version of the API server that it runs. */
  readonly serves?: string;
  /** The version of the kubelet that a member has installed. */
  readonly kubelet?: string;
  /** Where an upgrade has begun and not ended: the version that kubeadm has brought it to, or nothing yet. */
  readonly upgrading?: string;
  /** The URLs by which that reaches etcd. */
  readonly etcdServers: readonly string[];
  /** containerd has been given a proxy. */
  readonly hasProxy: boolean;
  /** containerd has been given hooks or CPUs. */
  readonly hasTuning: boolean;
  readonly hasBackupTimer: boolean;
  /** From a control plane: the address and pod subnet on record for each host. */
  readonly routes: ReadonlyMap<string, { readonly address: string; readonly podSubnet: string }>;
}

type Trait = 'cgroupVersion' | 'hasSwap' | 'runsFirewalld' | 'runsNetworkManager' | 'glibc' | 'assumed';

/** Its receipt is far quicker to read than the program is to start. */
const KUBELET_VERSION = `grep -hs '"source"' /var/lib/slipway/receipts/kubernetes/kubelet-*.json ||
  PATH=/usr/local/bin:$PATH kubelet --version`;

const machine: Probe<{ seconds?: number } & Pick<Survey, Trait | 'kubelet' | 'upgrading'>> = {
  script: `echo "time $(date +%s)"
    [ -e /sys/fs/cgroup/cgroup.controllers ] && echo cgroup2
    { read -r _ && read -r _ && echo swap; } </proc/swaps
    command -v firewall-cmd >/dev/null && systemctl --quiet is-active firewalld && echo firewalld
    [ -d /etc/NetworkManager/conf.d ] && systemctl --quiet is-active NetworkManager && echo NetworkManager
    [ -e ${UPGRADING} ] && echo "upgrading $(cat ${UPGRADING})"
    [ -e ${KUBELET_KUBECONFIG} ] && { ${KUBELET_VERSION}; }
    getconf GNU_LIBC_VERSION`,
  onBare: ({ system, network, stated }) => ({
    cgroupVersion: 2,
    hasSwap: Number(stated('swaptotal_mb')) > 0,
    runsFirewalld: system.family === 'RedHat',
    runsNetworkManager: system.family === 'RedHat',
    glibc: system.glibc,
    assumed: network.assumed,
  }),
  parse: ({ stdout }) => ({
    seconds: Number(/^time (\d+)/m.exec(stdout)?.[1]) || undefined,
    cgroupVersion: /^cgroup2$/m.test(stdout) ? 2 : 1,
    hasSwap: /^swap$/m.test(stdout),
    runsFirewalld: /^firewalld$/m.test(stdout),
    runsNetworkManager: /^NetworkManager$/m.test(stdout),
    kubelet: /(?:release\/|^Kubernetes )v([\w.-]+)/m.exec(stdout)?.[1],
    upgrading: /^upgrading (.*)/m.exec(stdout)?.[1],
    glibc: /^glibc (\S+)/m.exec(stdout)?.[1],
  }),
};

export async function survey(
  host: Host,
  isControlPlane: boolean,
  hasPeers = false,
  receipts?: string,
): Promise<Survey> {
  const text = async (path: string) => (await host.read(path))?.toString() ?? '';
  const asked = Date.now() / 1000;
  const [
    { seconds, ...traits },
    certificates,
    timer,
    kubeconfig,
    unfinished,
    cluster,
    manifest,
    network,
    runtime,
    proxy,
    tuning,
    table,
    controlPlane,
  ] = await Promise.all([
    host.look(machine),
    host.look(usualCertificates),
    isControlPlane ? host.stat(BACKUP_TIMER) : undefined,
    host.stat(KUBELET_KUBECONFIG),
    host.stat(UNFINISHED),
    host.digest(CA_CERTIFICATE),
    text(API_SERVER_MANIFEST),
    surveyNetwork(host),
    surveyRuntime(host, receipts),
    host.stat(CONTAINERD_PROXY),
    Promise.all(CONTAINERD_TUNING.map((path) => host.stat(path))),
    isControlPlane ? text(ROUTE_TABLE) : '',
    isControlPlane ? surveyControlPlane(host, hasPeers) : {},
  ]);
  return {
    ...traits,
    clockSkew: seconds === undefined ? 0 : Math.min(0, seconds + 1 - asked) + Math.max(0, seconds - Date.now() / 1000),
    isMember: kubeconfig !== undefined && unfinished === undefined,
    cluster,
    certificates,
    serves: /image: \S*kube-apiserver:v(\S+)/.exec(manifest)?.[1],
    etcdServers: /--etcd-servers=(\S+)/.exec(manifest)?.[1]?.split(',') ?? [],
    ...network,
    ...runtime,
    ...controlPlane,
    hasProxy: proxy !== undefined,
    hasTuning: tuning.some(Boolean),
    hasBackupTimer: timer !== undefined,
    routes: parseRoutes(table),
  };
}

export function parseRoutes(table: string): Survey['routes'] {
  const lines = [...table.matchAll(/^([\d./]+) (\S+) (\S+)$/gm)];
  return new Map(lines.map(([, podSubnet = '', address = '', name = '']) => [name, { address, podSubnet }]));
}
