import pLimit from 'p-limit';
import { sh } from '../../../base/shell-words.ts';
import { CommandError, succeeded } from '../../../host/errors.ts';
import type { Host, Output } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { str } from '../../../template/python/str.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { dict, integer } from '../../types.ts';
import { kubectl } from '../kubectl.ts';
import { ADMIN_KUBECONFIG } from '../paths.ts';
import { type Marks, wantedMarks } from './marks.ts';
import { type NodeObject, patchFor } from './patch.ts';

const AT_ONCE = 8;
const MOST_TRIES = 5;

export const labelNodes = defineModule({
  name: 'label_nodes',
  collection: 'slipway',
  summary:
    'On a control plane, gives nodes their `node_labels` and `node_taints`, and removes those that it gave before. A Node that a dead run left without its pod subnet gets that too.',
  parameters: () => ({
    nodes: dict().describe("Each host's name in the cluster."),
    pod_subnets: dict().optional().describe("By the nodes' names in the cluster."),
    timeout: integer().default(600).describe('Seconds to wait for the API.'),
  }),

  async run({ nodes, pod_subnets, timeout }, context) {
    const { host, fleet } = context;
    const wanted = [...nodes].map(([own, name]) => ({ name: str(name), marks: wantedMarks(fleet.scope(str(own))) }));
    const [fault] = wanted.flatMap(({ marks }) => marks.faults);
    if (fault) throw new ModuleError(fault.message, { mend: fault.mend });

    const found = await poll(timeout, context, async () => {
      const answer = await host.look(nodeObjects());
      return 'code' in answer ? new NotYet(`the API to answer (${answer.stderr.trim().split('\n').at(-1)})`) : answer;
    });
    if (found instanceof NotYet) throw new ModuleError(`Gave up after ${timeout} s of waiting for ${found.waitingFor}`);
    for (const [name, { podSubnet }] of found) {
      const subnet = pod_subnets?.get(name);
      if (subnet && !podSubnet) await givePodSubnet(host, name, str(subnet));
    }
    const inTurn = pLimit(AT_ONCE);
    await Promise.all(wanted.map(({ name, marks }) => inTurn(() => mark(host, name, marks, found.get(name)))));
    return {};
  },
});

async function givePodSubnet(host: Host, name: string, podCIDR: string): Promise<void> {
  const { script } = kubectl('patch', `node/${name}`, '--patch', JSON.stringify({ spec: { podCIDR } }));
  await host.perform({ kind: 'system', summary: `set the pod subnet of the Node ${name} to ${podCIDR}`, script });
}

/** @param listed In a plan, a node that has yet to join is not. */
async function mark(host: Host, name: string, marks: Marks, listed: NodeObject | undefined, tries = 1): Promise<void> {
  const patch = patchFor(listed ?? { labels: {}, annotations: {}, taints: [] }, marks);
  if (!patch) return;
  try {
    await host.perform({
      kind: 'system',
      summary: `change the Node ${name}: ${patch.changes.join(', ') || "note which labels and taints are Slipway's"}`,
      script: kubectl('patch', `node/${name}`, '--type=merge', '--patch', JSON.stringify(patch.body)).script,
    });
  } catch (error) {
    const isConflict = error instanceof CommandError && error.output.stderr.includes('(Conflict)');
    if (!isConflict || tries === MOST_TRIES) throw error;
    const again = await host.look(nodeObjects(`--field-selector=metadata.name=${name}`));
    if ('code' in again) succeeded(again, `read the Node ${name}`);
    else await mark(host, name, marks, again.get(name), tries + 1);
  }
}

const FIELDS = [
  'metadata.name',
  'metadata.resourceVersion',
  'metadata.labels',
  'metadata.annotations',
  'spec.taints',
  'spec.podCIDR',
];
const LINES = `jsonpath={range .items[*]}${FIELDS.map((field) => `{.${field}}`).join('{"\\t"}')}{"\\n"}{end}`;

/** The nodes by name, or kubectl's output where it could not say. There are none in the plan of a new cluster. */
function nodeObjects(...filters: string[]): Probe<ReadonlyMap<string, NodeObject> | Output> {
  const { script } = kubectl('get', 'nodes', ...filters, '--request-timeout=30s', '--output', LINES);
  return {
    script: `${sh`[ -e ${ADMIN_KUBECONFIG} ] || exit 0`}\n${script}`,
    slow: true,
    onBare: () => new Map(),
    parse: (output) => (output.code === 0 ? new Map(output.stdout.split('\n').filter(Boolean).map(parseNode)) : output),
  };
}

function parseNode(line: string): [string, NodeObject] {
  const [name = '', resourceVersion, ...rest] = line.split('\t');
  const [labels = {}, annotations = {}, taints = []] = rest
    .slice(0, 3)
    .map((text) => (text ? JSON.parse(text) : undefined));
  return [name, { resourceVersion, labels, annotations, taints, podSubnet: rest[3] }];
}
