import { str } from '../../../template/python/str.ts';
import { asDict } from '../../../template/python/types.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { dict, number } from '../../types.ts';

export const pruneOutcome = defineModule({
  name: 'prune_outcome',
  collection: 'slipway',
  summary: 'Says what pruning did on each node, and fails if too few of them succeeded.',
  onlyReads: true,
  runsOnce: true,
  showsResult: true,
  parameters: () => ({
    results: dict().describe("Each host's result of `prune_images`. Skipped ones do not count."),
    percent: number().describe('The share that must succeed.'),
  }),

  async run({ results, percent }) {
    const nodes = [...results]
      .map(([name, result]) => ({ name: str(name), result: asDict(result) }))
      .filter(({ result }) => !result.get('skipped') || result.get('unreachable'));
    if (nodes.length === 0)
      throw new ModuleError('No node was pruned, since none passes the filters', {
        mend: 'Check prune_nodes, prune_node_labels and --limit.',
      });
    const failed = nodes.filter(({ result }) => result.get('failed') || result.get('unreachable'));
    const succeeded = nodes.length - failed.length;
    const lines = nodes.map(({ name, result }) => `${name}: ${str(result.get('msg') ?? '')}`);
    const tally = `Pruning succeeded on ${succeeded} of ${nodes.length} nodes`;
    if (succeeded * 100 >= percent * nodes.length) return { msg: [...lines, tally].join('\n') };
    throw new ModuleError(`${tally}, which is less than ${percent}%`, {
      log: { title: 'The nodes', text: lines.join('\n') },
      mend: `Mend ${failed.map(({ name }) => name).join(', ')}, or lower prune_success_percent.`,
    });
  },
});
