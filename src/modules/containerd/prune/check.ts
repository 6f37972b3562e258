import { SlipwayError } from '../../../base/errors.ts';
import { defineModule } from '../../module.ts';
import { scheduleFault } from '../../services/timer.ts';
import { dict, list, number, text } from '../../types.ts';
import { expressionFor } from './patterns.ts';
import { ruleParameters } from './script.ts';

export const checkPrune = defineModule({
  name: 'check_prune',
  collection: 'slipway',
  summary: 'Fails if a variable of `prune-images` cannot be used.',
  onlyReads: true,
  parameters: () => ({
    ...ruleParameters(),
    nodes: list(text()).describe('The hosts that `prune_nodes` matches.'),
    labels: dict().describe('The labels that a node must have.'),
    percent: number().describe('The share of nodes that must succeed.'),
    schedule: text().describe("The timer's, or empty."),
  }),

  async run({ images, exclude, nodes, percent, schedule }, { host }) {
    expressionFor([...images, ...exclude], 'latest');
    if (nodes.length === 0)
      throw new SlipwayError('prune_nodes matches no host', { mend: 'Name hosts or groups of the inventory.' });
    if (percent < 0 || percent > 100)
      throw new SlipwayError(`prune_success_percent is ${percent}`, { mend: 'Give a number from 0 to 100.' });
    const fault = schedule && (await scheduleFault(host, 'prune_schedule', schedule));
    if (fault) throw new SlipwayError(fault.message, { mend: fault.mend });
    return {};
  },
});
