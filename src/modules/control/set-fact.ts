import { InputError } from '../../base/errors.ts';
import type { Value } from '../../template/value.ts';
import { defineModule } from '../module.ts';
import { flag } from '../types.ts';

export const setFact = defineModule({
  name: 'set_fact',
  summary: "Sets the host's variables, one for each other parameter, for the rest of the run.",
  onlyReads: true,
  takesAnyParameter: true,
  factsAre: 'assigned',
  parameters: () => ({
    cacheable: flag().default(false).describe('Put them in `ansible_facts` too. Facts are not kept between runs.'),
  }),

  async run(_, __, variables) {
    if (variables.size === 0) throw new InputError('set_fact needs at least one variable');
    const odd = [...variables.keys()].find((name) => !/^[A-Za-z_]\w*$/.test(String(name)));
    if (odd !== undefined)
      throw new InputError(`'${odd}' cannot be a variable's name`, { mend: 'Use letters, digits and underscores.' });
    return { ansible_facts: new Map([...variables].map(([name, value]) => [name, withBooleans(value)])) };
  },
});

/** Older playbooks count on this for `set_fact: ready=false`. */
function withBooleans(value: Value): Value {
  return typeof value === 'string' && /^(true|false|yes|no)$/i.test(value) ? /^[ty]/i.test(value) : value;
}
