import { type Data, Template } from '../../template/data.ts';
import { str } from '../../template/python/str.ts';
import { holds } from '../../template/render.ts';
import { defineModule, ModuleError } from '../module.ts';
import { anything, flag, written } from '../types.ts';

export const assert = defineModule({
  name: 'assert',
  summary: 'Fails unless conditions hold.',
  onlyReads: true,
  showsResult: true,
  unrendered: ['that'],
  aliases: { msg: 'fail_msg' },
  parameters: () => ({
    that: written().describe('A condition, or a list of them.'),
    fail_msg: anything().default('Assertion failed').describe('What to say when one does not hold.'),
    success_msg: anything().default('All assertions passed').describe('What to say when all do.'),
    quiet: flag().default(false).describe('Say nothing when all hold.'),
  }),

  async run({ that, fail_msg, success_msg, quiet }, { scope }) {
    const conditions: Data[] = Array.isArray(that) ? that : [that];
    const unmet = conditions.find((condition) => !holds(condition, scope));
    if (unmet === undefined) return quiet ? {} : { msg: success_msg };
    const assertion = unmet instanceof Template ? unmet.source : String(unmet);
    const message = [fail_msg].flat().map(str).join('\n');
    throw new ModuleError(message === 'Assertion failed' ? `${message}: ${assertion}` : message, {
      result: { msg: fail_msg, assertion, evaluated_to: false },
    });
  },
});
