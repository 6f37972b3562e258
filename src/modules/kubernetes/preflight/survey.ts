import type { Network } from '../../../host/bare/machine.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import {
  API_SERVER_MANIFEST,
  BRIDGE_CONFIG,
  CA_CERTIFICATE,
  KUBELET_KUBECONFIG,
  ROUTE_TABLE,
  UNFINISHED,
} from '../paths.ts';

/** What Kubernetes cares about on a machine, beyond its facts. */
export interface Survey {
  readonly cgroupVersion: 1 | 2;
  readonly hasSwap: boolean;
  readonly glibc?: string;
  /** In an offline plan, what of its network is a guess, and so no ground for a problem. */
  readonly assumed?: Network['assumed'];
  /** The least by which its clock can be ahead of the controller's, in seconds; negative if it is behind. */
  readonly clockSkew: number;
  /** kubeadm has finished here. */
  readonly isMember: boolean;
  /** The digest of its cluster's CA certificate. */
  readonly cluster?: string;
  /** The version of the API server that it runs. */
  readonly serves?: string;
  readonly podSubnet?: string;
  /** From a control plane: the address and pod subnet on record for each host. */
  readonly routes: ReadonlyMap<string, { readonly address: string; readonly podSubnet: string }>;
}

const machine: Probe<{ seconds?: number } & Pick<Survey, 'cgroupVersion' | 'hasSwap' | 'glibc' | 'assumed'>> = {
  script: `echo "time $(date +%s)"
    [ -e /sys/fs/cgroup/cgroup.controllers ] && echo cgroup2
    { read -r _ && read -r _ && echo swap; } </proc/swaps
    getconf GNU_LIBC_VERSION`,
  onBare: ({ system, network, stated }) => ({
    cgroupVersion: 2,
    hasSwap: Number(stated('swaptotal_mb')) > 0,
    glibc: system.glibc,
    assumed: network.assumed,
  }),
  parse: ({ stdout }) => ({
    seconds: Number(/^time (\d+)/m.exec(stdout)?.[1]) || undefined,
    cgroupVersion: /^cgroup2$/m.test(stdout) ? 2 : 1,
    hasSwap: /^swap$/m.test(stdout),
    glibc: /^glibc (\S+)/m.exec(stdout)?.[1],
  }),
};

export async function survey(host: Host, isControlPlane: boolean): Promise<Survey> {
  const text = async (path: string) => (await host.read(path))?.toString() ?? '';
  const asked = Date.now() / 1000;
  const [{ seconds, ...traits }, kubeconfig, unfinished, cluster, manifest, bridge, table] = await Promise.all([
    host.look(machine),
    host.stat(KUBELET_KUBECONFIG),
    host.stat(UNFINISHED),
    host.digest(CA_CERTIFICATE),
    text(API_SERVER_MANIFEST),
    text(BRIDGE_CONFIG),
    isControlPlane ? text(ROUTE_TABLE) : '',
  ]);
  const routes = [...table.matchAll(/^([\d./]+) (\S+) (\S+)$/gm)];
  return {
    ...traits,
    clockSkew: seconds === undefined ? 0 : Math.min(0, seconds + 1 - asked) + Math.max(0, seconds - Date.now() / 1000),
    isMember: kubeconfig !== undefined && unfinished === undefined,
    cluster,
    serves: /image: \S*kube-apiserver:v(\S+)/.exec(manifest)?.[1],
    podSubnet: /"subnet": *"([^"]+)"/.exec(bridge)?.[1],
    routes: new Map(routes.map(([, podSubnet = '', address = '', name = '']) => [name, { address, podSubnet }])),
  };
}
