import { str } from '../../template/python/str.ts';
import { defineModule, ModuleError } from '../module.ts';
import { anything } from '../types.ts';

export const fail = defineModule({
  name: 'fail',
  summary: 'Fails, with a message.',
  onlyReads: true,
  parameters: () => ({
    msg: anything().default('Failed as requested from task').describe('The message.'),
  }),

  async run({ msg }) {
    throw new ModuleError([msg].flat().map(str).join('\n'), { result: { msg } });
  },
});
