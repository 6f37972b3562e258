import { randomInt } from 'node:crypto';
import { allowOptions } from '../builtin.ts';
import { fail } from '../errors.ts';
import { toBool } from '../filters/choice.ts';
import { dictToItems, subelements } from '../filters/dicts.ts';
import { percentFormat } from '../python/format.ts';
import { flatten, product, range, zip } from '../python/itertools.ts';
import { str } from '../python/str.ts';
import { asDict, listOf } from '../python/types.ts';
import { type Dict, isDict, type Value } from '../value.ts';
import { type Lookups, splitSettings } from './lookup.ts';

const SEQUENCE_OPTIONS = ['start', 'end', 'count', 'stride', 'format'];
const SHORT_SEQUENCE = /^(?:(?<start>\w+)-)?(?<end>\w+)(?:\/(?<stride>-?\w+))?(?::(?<format>.+))?$/;

function sequence(term: string, options: Dict): Value[] {
  const { words, settings } = splitSettings(term);
  for (const word of words) {
    const { groups = {} } =
      SHORT_SEQUENCE.exec(word) ?? fail(`Cannot read the sequence '${term}'`, 'Write it as: start=1 end=5');
    for (const [name, value] of Object.entries(groups)) if (value) settings.set(name, value);
  }
  allowOptions('sequence', settings, SEQUENCE_OPTIONS);
  const all = new Map([...options, ...settings]);
  const number = (name: string) => {
    const value = Number(str(all.get(name) ?? 1));
    return Number.isInteger(value) ? value : fail(`The ${name} of a sequence must be a whole number`);
  };
  if (all.has('end') === all.has('count')) fail('A sequence needs either an end or a count');
  const [start, stride] = [number('start'), number('stride')];
  if (all.has('end') && (number('end') - start) * stride < 0)
    fail('This sequence never reaches its end', 'Change the sign of its stride.');
  const stop = all.has('end') ? number('end') + Math.sign(stride) : start + number('count') * stride;
  return stride === 0
    ? []
    : range(start, stop, stride).map((each) => percentFormat(str(all.get('format') ?? '%d'), each));
}

function listsIn(name: string, terms: Value[]): Value[][] {
  return terms.length ? terms.map(listOf) : fail(`'${name}' needs at least one list`);
}

/** Lookups that only rearrange their terms. */
export const LIST_LOOKUPS: Lookups = {
  list: { run: (terms) => terms },
  items: { run: (terms) => flatten(terms, 1) },
  flattened: { run: (terms) => flatten(terms, Number.POSITIVE_INFINITY, true) },
  indexed_items: { run: (terms) => flatten(terms, 1).map((item, index) => [index, item]) },
  dict: { run: (terms) => terms.flatMap((term) => dictToItems(term)) },
  nested: { run: (terms) => product(listsIn('nested', terms)).map((row) => flatten(row, 1)) },
  cartesian: { run: (terms) => product(listsIn('cartesian', terms)).map((row) => flatten(row, 1)) },
  together: { run: (terms) => zip(listsIn('together', terms), null).map((row) => flatten(row, 1)) },
  random_choice: { run: (terms) => (terms.length ? [terms[randomInt(terms.length)] ?? null] : []) },
  sequence: {
    options: SEQUENCE_OPTIONS,
    run: (terms, options) => (terms.length ? terms : ['']).flatMap((term) => sequence(str(term), options)),
  },
  subelements: {
    run([parents, path, flags = new Map()]) {
      if (parents === undefined || path === undefined) fail("'subelements' needs a list and the name of a key");
      const all = isDict(parents) ? [...parents.values()] : listOf(parents);
      const skipMissing = toBool(asDict(flags).get('skip_missing') ?? false);
      return subelements(
        all.filter((parent) => asDict(parent).get('skipped') !== true),
        path,
        skipMissing,
      ).map(([parent = null, child = null]) => {
        // Unlike the filter, the lookup takes the list out of its parent.
        return [new Map([...asDict(parent)].filter(([key]) => key !== path)), child];
      });
    },
  },
};
