import { defineModule, ModuleError } from '../module.ts';
import { NotYet, poll } from '../poll.ts';
import { integer, list, text } from '../types.ts';
import { clusterNodes, type NodeStatus } from './kubectl.ts';

export const waitForNodes = defineModule({
  name: 'wait_for_nodes',
  collection: 'slipway',
  summary: 'On a control plane, waits until nodes are Ready.',
  onlyReads: true,
  parameters: () => ({
    names: list(text()).describe('The nodes, by their names in the cluster.'),
    timeout: integer().default(600).describe('Seconds to wait.'),
  }),

  async run({ names, timeout }, context) {
    let known: ReadonlyMap<string, NodeStatus> = new Map();
    const late = () => names.filter((name) => !known.get(name)?.isReady);
    const found = await poll(timeout, context, async () => {
      const nodes = await context.host.look(clusterNodes);
      if ('code' in nodes) return new NotYet('the API to answer');
      known = nodes;
      return late().length === 0 || new NotYet(`${names.length - late().length} of ${names.length} nodes are Ready`);
    });
    if (found === true) return { ready: names };
    const reasons = late().map((name) => `  ${name}: ${known.get(name)?.message ?? 'the cluster does not list it'}`);
    throw new ModuleError([`Not every node is Ready after ${timeout} s:`, ...reasons].join('\n'), {
      mend: 'Look at `journalctl -u kubelet -u containerd` on each.',
    });
  },
});
