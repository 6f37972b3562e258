import { InputError } from '../../base/errors.ts';
import { Template } from '../../template/data.ts';
import { UndefinedError } from '../../template/errors.ts';
import { str } from '../../template/python/str.ts';
import { evaluate, resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import type { Value } from '../../template/value.ts';
import { defineModule } from '../module.ts';
import { anything, integer, written } from '../types.ts';

export const debug = defineModule({
  name: 'debug',
  summary: 'Shows a message or a variable.',
  onlyReads: true,
  showsResult: true,
  unrendered: ['var'],
  parameters: () => ({
    msg: anything().optional().describe('What to show.'),
    var: written().optional().describe('A variable or an expression to show instead.'),
    verbosity: integer().default(0).describe('Show it only with this many -v.'),
  }),

  async run({ msg, var: shown, verbosity }, context) {
    if (msg !== undefined && shown !== undefined) throw new InputError('debug takes either `msg` or `var`');
    if (verbosity > context.verbosity) return { skipped: true, skipped_reason: 'Verbosity threshold not met.' };
    if (shown === undefined) return { msg: msg ?? 'Hello world!' };
    const value = resolve(shown, context.scope);
    // What a template gives may be a host's text, so it is at most looked up, never evaluated.
    const isExpression = typeof value === 'string' && (!(shown instanceof Template) || /^[\w.]+$/.test(value));
    return isExpression
      ? { [value]: lookUp(value, context.scope) }
      : { [shown instanceof Template ? shown.source : str(value)]: value };
  },
});

function lookUp(expression: string, scope: Scope): Value {
  try {
    return evaluate(expression, scope);
  } catch (error) {
    if (error instanceof UndefinedError) return 'VARIABLE IS NOT DEFINED!';
    throw error;
  }
}
