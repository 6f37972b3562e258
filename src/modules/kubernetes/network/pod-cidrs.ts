import { succeeded } from '../../../host/errors.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { str } from '../../../template/python/str.ts';
import { defineModule } from '../../module.ts';
import { dict } from '../../types.ts';
import { kubectl } from '../kubectl.ts';

const LINES = 'jsonpath={range .items[*]}{.metadata.name} {.spec.podCIDR}{"\\n"}{end}';

const nodesWithout: Probe<string[]> = {
  script: kubectl('get', 'nodes', '--output', LINES).script,
  slow: true,
  parse: (output) => succeeded(output, "list the nodes' pod subnets").match(/^\S+(?= ?$)/gm) ?? [],
};

export const podCidrs = defineModule({
  name: 'pod_cidrs',
  collection: 'slipway',
  summary: 'On a control plane, gives a pod subnet to each Node that has none, as after a run that died.',
  parameters: () => ({
    subnets: dict().describe("The pod subnets, by the nodes' names in the cluster."),
  }),

  async run({ subnets }, { host }) {
    for (const name of await host.look(nodesWithout)) {
      const subnet = subnets.get(name);
      if (!subnet) continue;
      await host.perform({
        kind: 'system',
        summary: `set the pod subnet of the Node ${name} to ${str(subnet)}`,
        script: kubectl('patch', `node/${name}`, '--patch', JSON.stringify({ spec: { podCIDR: subnet } })).script,
        leaves: [assume(nodesWithout, (names) => names.filter((each) => each !== name))],
      });
    }
    return {};
  },
});
