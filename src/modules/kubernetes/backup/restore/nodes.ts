import { succeeded } from '../../../../host/errors.ts';
import type { Host } from '../../../../host/host.ts';
import { asDict } from '../../../../template/python/types.ts';
import { toJson } from '../../../../template/value.ts';
import { defineModule, type ModuleContext, ModuleError } from '../../../module.ts';
import { kubectl } from '../../kubectl.ts';
import { fieldsOf } from '../../settings/settings.ts';

const SUBNETS = 'jsonpath={range .items[*]}{.metadata.name} {.spec.podCIDR}{"\\n"}{end}';

/** kubeadm finds etcd's members by the control planes' pods; the others have watched a history that is now undone. */
const STALE_PODS = {
  'tier=control-plane': "the records of the control planes' pods",
  'k8s-app in (kube-proxy,kube-dns)': 'the pods of kube-proxy and CoreDNS',
};

export const restoreNodes = defineModule({
  name: 'restore_nodes',
  collection: 'slipway',
  summary:
    'On a restored control plane, makes the Nodes and `cluster_layout` agree. Gives the workers that are `lacking` from the snapshot.',
  parameters: () => ({}),

  async run(_, context) {
    const { host, scope, warn } = context;
    const { leader, nodes } = fieldsOf(toJson(scope.get('cluster_layout') ?? null));
    const own = Object.entries(fieldsOf(nodes)).map(([name, node]) => [name, fieldsOf(node)] as const);
    const noteMembers = membershipNotes(context);
    noteMembers([String(leader)], true);

    const listed = (await ask(host, 'get', 'nodes', '--output', SUBNETS)).matchAll(/^(\S+) (.*)$/gm);
    const subnets = new Map([...listed].map(([, name = '', subnet = '']) => [name, subnet]));
    const lacking: string[] = [];
    for (const [inventoryName, node] of own) {
      const name = String(node.name);
      const subnet = subnets.get(name);
      subnets.delete(name);
      const hasMoved = Boolean(subnet) && subnet !== node.pod_subnet;
      if (hasMoved && inventoryName === leader) {
        throw new ModuleError(`In the snapshot, ${name} has the pod subnet ${subnet}`, {
          mend: 'Set its node_pod_subnet to that, and run again.',
        });
      }
      if (hasMoved) await tell(host, `delete the Node ${name}, which has another pod subnet`, ['delete', 'node', name]);
      const isKnown = subnet !== undefined && !hasMoved;
      if (node.is_member && !isKnown) lacking.push(inventoryName);
      if (!node.is_member && isKnown && inventoryName !== leader) await markSilent(host, name);
    }
    noteMembers(lacking, false);
    for (const name of subnets.keys())
      warn(
        `The snapshot has a node ${name} that this run has not. If it is gone for good: kubectl delete node ${name}`,
      );

    for (const [selector, what] of Object.entries(STALE_PODS))
      await tell(host, `renew ${what}`, ['-n', 'kube-system', 'delete', 'pods', '--wait=false', '-l', selector]);
    return { lacking };
  },
});

/** The plays that follow go by `is_member`, to tell which nodes are still to join. */
function membershipNotes({ scope, fleet }: ModuleContext) {
  const layout = asDict(scope.get('cluster_layout') ?? null);
  const nodes = new Map(asDict(layout.get('nodes') ?? null));
  return (hosts: readonly string[], isMember: boolean) => {
    for (const host of hosts) nodes.set(host, new Map(asDict(nodes.get(host) ?? null)).set('is_member', isMember));
    const facts = new Map([['cluster_layout', new Map(layout).set('nodes', new Map(nodes))]]);
    for (const host of nodes.keys()) fleet.addFacts(String(host), facts);
  };
}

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
