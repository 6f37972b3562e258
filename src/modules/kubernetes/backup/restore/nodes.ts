import { succeeded } from '../../../../host/errors.ts';
import type { Host } from '../../../../host/host.ts';
import { toJson } from '../../../../template/value.ts';
import { defineModule, ModuleError } from '../../../module.ts';
import { dict, text } from '../../../types.ts';
import { kubectl } from '../../kubectl.ts';
import { fieldsOf } from '../../settings/settings.ts';

const SUBNETS = 'jsonpath={range .items[*]}{.metadata.name} {.spec.podCIDR}{"\\n"}{end}';

export const restoreNodes = defineModule({
  name: 'restore_nodes',
  collection: 'slipway',
  summary: 'On a restored control plane, corrects what the snapshot says of the nodes; gives the `known` ones.',
  parameters: () => ({
    nodes: dict().describe('As in `cluster_layout`.'),
    leader: text().describe('This node, by its name in the cluster.'),
  }),

  async run({ nodes, leader }, { host, warn }) {
    const wanted = new Map(
      Object.values(fieldsOf(toJson(nodes)))
        .map(fieldsOf)
        .map((node) => [node.name, node]),
    );
    const listed = await ask(host, 'get', 'nodes', '--output', SUBNETS);
    const known: string[] = [];
    for (const [, name = '', subnet] of listed.matchAll(/^(\S+) (.*)$/gm)) {
      const node = wanted.get(name);
      if (!node) {
        warn(
          `The snapshot has a node ${name} that this run has not. If it is gone for good: kubectl delete node ${name}`,
        );
      } else if (subnet && subnet !== node.pod_subnet) {
        if (name === leader)
          throw new ModuleError(`In the snapshot, ${name} has the pod subnet ${subnet}`, {
            mend: 'Set its node_pod_subnet to that, and run again.',
          });
        await tell(host, `delete the Node ${name}, which has another pod subnet`, ['delete', 'node', name]);
      } else {
        known.push(name);
        if (!node.is_member && name !== leader) await markSilent(host, name);
      }
    }
    // kubeadm finds etcd's members by the control planes' pods; the others have watched a history that is now undone.
    for (const [selector, what] of [
      ['tier=control-plane', "the records of the control planes' pods"],
      ['k8s-app in (kube-proxy,kube-dns)', 'the pods of kube-proxy and CoreDNS'],
    ] as const)
      await tell(host, `renew ${what}`, [
        '--namespace=kube-system',
        'delete',
        'pods',
        '--wait=false',
        '--selector',
        selector,
      ]);
    return { known };
  },
});

/** kubeadm lets no host join under the name of a Ready node. To delete the Node would lose its labels and pods. */
async function markSilent(host: Host, name: string): Promise<void> {
  const node = JSON.parse(await ask(host, 'get', 'node', name, '--output=json'));
  node.metadata.resourceVersion = undefined;
  for (const condition of node.status.conditions ?? []) if (condition.type === 'Ready') condition.status = 'Unknown';
  const replace = ['replace', '--raw', `/api/v1/nodes/${name}/status`, '--filename=-'];
  await tell(host, `mark the Node ${name} as not Ready`, replace, Buffer.from(JSON.stringify(node)));
}

async function ask(host: Host, ...args: string[]): Promise<string> {
  return succeeded(await host.look({ ...kubectl(...args), volatile: true }), 'read the nodes');
}

async function tell(host: Host, summary: string, args: string[], stdin?: Buffer): Promise<void> {
  await host.perform({ kind: 'system', summary, script: kubectl(...args).script, stdin });
}
