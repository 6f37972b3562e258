import { sh } from '../../base/shell-words.ts';
import type { Output } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { ADMIN_KUBECONFIG } from './paths.ts';

/** sudo's PATH leaves out /usr/local/bin on the RHEL family. */
export const TOOLS_PATH = 'PATH=/usr/local/sbin:/usr/local/bin:$PATH:/usr/sbin:/sbin';

const PROXY_VARIABLES = 'http_proxy https_proxy ftp_proxy all_proxy no_proxy';

/** The cluster's own tools talk only to the cluster, and kubeadm would copy a proxy into the control plane's pods. */
export const WITH_TOOLS = `unset ${PROXY_VARIABLES} ${PROXY_VARIABLES.toUpperCase()}; ${TOOLS_PATH}`;

/** Asks the cluster, from a control plane. */
export function kubectl(...args: string[]): Probe<Output> {
  return {
    script: `${WITH_TOOLS}\n${sh`exec kubectl --kubeconfig ${ADMIN_KUBECONFIG} ${args}`}`,
    slow: true,
    parse: (output) => output,
  };
}

export interface NodeStatus {
  readonly isReady: boolean;
  /** What the kubelet says of its readiness. */
  readonly message: string;
}

const READY = '.status.conditions[?(@.type=="Ready")]';
const NODE_LINES = `jsonpath={range .items[*]}{.metadata.name} {${READY}.status} {${READY}.message}{"\\n"}{end}`;

/** The cluster's nodes by name, or kubectl's output where it could not say. */
export const clusterNodes: Probe<ReadonlyMap<string, NodeStatus> | Output> = {
  ...kubectl('get', 'nodes', '--request-timeout=10s', '--output', NODE_LINES),
  parse(output) {
    if (output.code !== 0) return output;
    const lines = output.stdout.matchAll(/^(\S+) (\w*) (.*)$/gm);
    return new Map(
      [...lines].map(([, name = '', status, message = '']) => [name, { isReady: status === 'True', message }]),
    );
  },
};
