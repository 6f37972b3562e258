import { str } from '../../template/python/str.ts';
import { defineModule, ModuleError } from '../module.ts';
import { list, text } from '../types.ts';

export const confirm = defineModule({
  name: 'confirm',
  collection: 'slipway',
  summary: 'Names the hosts that a job destroys something on, and fails unless the user agrees.',
  onlyReads: true,
  runsOnce: true,
  parameters: () => ({
    job: text().describe('Its name. `-e confirm=NAME` agrees beforehand, to this job and no other.'),
    hosts: list(text()).describe('The hosts. With none, nothing is asked.'),
    loss: text().describe('What they lose, as a sentence.'),
  }),

  async run({ job, hosts, loss }, { prompter, scope }) {
    const warning = `This runs ${job} on ${hosts.join(', ')}. ${loss}`;
    const agreed = [scope.get('confirm') ?? []].flat().flatMap((each) => str(each).split(','));
    if (hosts.length === 0) return {};
    if (agreed.includes(job) || (await prompter?.confirm(`${warning} Go on?`))) return { msg: warning };
    throw new ModuleError(`${warning} That was not confirmed, so no host was changed`, {
      mend: `Answer yes at a terminal, or add \`-e confirm=${job}\`.`,
    });
  },
});
