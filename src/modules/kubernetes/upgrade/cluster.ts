import { succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { kubectl } from '../kubectl.ts';

/** A node, as the API has it. */
export interface Member {
  readonly name: string;
  /** The version that runs. */
  readonly kubelet: string;
  /** The version of its API server. */
  readonly serves?: string;
  /** What is not Ready: the node itself, or static pods of its control plane. */
  readonly unready: readonly string[];
}

const READY = '{.status.conditions[?(@.type=="Ready")].status}';

async function rows(host: Host, query: readonly string[], fields: readonly string[]): Promise<string[][]> {
  const output = `--output=jsonpath={range .items[*]}${fields.join(' ')}{"\\n"}{end}`;
  const found = await host.look(kubectl('--request-timeout=30s', 'get', ...query, output));
  const lines = succeeded(found, 'upgrade a cluster whose API does not answer').split('\n');
  return lines.filter(Boolean).map((line) => line.split(' '));
}

/** Asked on a control plane. It also finds the nodes that the inventory lacks. */
export async function membersOf(host: Host): Promise<Member[]> {
  const [nodes, pods] = await Promise.all([
    rows(host, ['nodes'], ['{.metadata.name}', '{.status.nodeInfo.kubeletVersion}', READY]),
    rows(
      host,
      ['pods', '--namespace=kube-system', '--selector=tier=control-plane'],
      ['{.spec.nodeName}', '{.metadata.labels.component}', '{.spec.containers[0].image}', READY],
    ),
  ]);
  return nodes.map(([name = '', kubelet = '', ready]) => {
    const own = pods
      .filter(([node]) => node === name)
      .map(([, component = '', image = '', status]) => ({ component, image, isReady: status === 'True' }));
    return {
      name,
      kubelet: kubelet.replace(/^v|\+.*/g, ''),
      serves: own.map(({ image }) => /kube-apiserver:v([^@]+)/.exec(image)?.[1]).find(Boolean),
      unready: ready === 'True' ? own.filter((pod) => !pod.isReady).map((pod) => pod.component) : ['the node'],
    };
  });
}
