import { InputError } from '../../base/errors.ts';
import { matchesWildcard } from '../../base/wildcard.ts';
import { defineModule } from '../module.ts';
import { integer, list, path, text } from '../types.ts';
import { factsOf } from './facts.ts';
import { DEFAULT_FACT_PATH, DEFAULT_TIMEOUT, snapshotProbe } from './probe.ts';

export const setup = defineModule({
  name: 'setup',
  otherNames: ['gather_facts'],
  summary: 'Gathers facts about a host.',
  onlyReads: true,
  parameters: () => ({
    gather_subset: list(text()).default(['all']).describe('The groups of facts to keep; `!` before one leaves it out.'),
    filter: list(text()).default([]).describe('Keep only the facts whose names match one of these globs.'),
    fact_path: path().default(DEFAULT_FACT_PATH).describe('The directory whose `.fact` files give `ansible_local`.'),
    gather_timeout: integer().default(DEFAULT_TIMEOUT).describe('Seconds to wait for the sizes of file systems.'),
  }),

  async run({ gather_subset, filter, fact_path, gather_timeout }, { host }) {
    if (gather_timeout < 1) throw new InputError("The parameter 'gather_timeout' of setup must be at least 1");
    const facts = factsOf(await host.look(snapshotProbe(fact_path, gather_timeout)), gather_subset);
    const isWanted = (name: string) =>
      filter.length === 0 ||
      filter.some((glob) => matchesWildcard(name, glob) || matchesWildcard(name, `ansible_${glob}`));
    return { ansible_facts: Object.fromEntries(Object.entries(facts).filter(([name]) => isWanted(name))) };
  },
});
