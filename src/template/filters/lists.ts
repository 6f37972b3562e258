import { allowOptions, type Builtin, type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { joined, limitItems, spendOnItems } from '../limits.ts';
import { reversed } from '../methods/string.ts';
import { Group, getPath } from '../python/access.ts';
import { compare, equals, truthy } from '../python/compare.ts';
import { flatten, product, range, selections, zip } from '../python/itertools.ts';
import { operate } from '../python/operators.ts';
import { str } from '../python/str.ts';
import { asDict, asInt, asNumber, isNumeric, iterate, lengthOf, pairsOf, tuple } from '../python/types.ts';
import { defined, isUndefined, missing } from '../undefined.ts';
import type { Value } from '../value.ts';

type KeyOf = (item: Value) => Value;

function keyOf(attribute: Value, caseSensitive: Value): KeyOf {
  return (item) => {
    const key = getPath(item, attribute);
    return typeof key === 'string' && !truthy(caseSensitive) ? key.toLowerCase() : key;
  };
}

function sortBy(items: Value[], key: KeyOf, reverse: Value = false): Value[] {
  const direction = truthy(reverse) ? -1 : 1;
  const keyed = items.map((item) => ({ item, key: key(item) }));
  return keyed.sort((a, b) => direction * compare(a.key, b.key)).map(({ item }) => item);
}

/** A set of any values. Strings and numbers, the common cases, are found without a scan. */
class ValueSet {
  readonly #simple = new Set<string | number>();
  readonly #others: Value[] = [];

  constructor(values: Value = []) {
    for (const value of iterate(values)) this.add(value);
  }

  has(value: Value): boolean {
    const key = simpleKey(value);
    if (key !== undefined) return this.#simple.has(key);
    spendOnItems(this.#others.length);
    return this.#others.some((other) => equals(other, value));
  }

  /** Whether the value is new. */
  add(value: Value): boolean {
    if (this.has(defined(value))) return false;
    const key = simpleKey(value);
    if (key !== undefined) this.#simple.add(key);
    else this.#others.push(value);
    return true;
  }
}

/** As in Python, 1, 1.0 and true are the same. */
function simpleKey(value: Value): string | number | undefined {
  if (typeof value === 'string') return value;
  return isNumeric(value) && Math.abs(asNumber(value)) <= Number.MAX_SAFE_INTEGER ? asNumber(value) : undefined;
}

function unique(items: Value[], key: KeyOf = (item) => item): Value[] {
  const seen = new ValueSet();
  return items.filter((item) => seen.add(key(item)));
}

function sift(items: Value, others: Value, shared: boolean): Value[] {
  const set = new ValueSet(others);
  return unique(iterate(items)).filter((item) => set.has(item) === shared);
}

function end(value: Value, index: 0 | -1): Value {
  const item = iterate(value).at(index);
  return item === undefined ? missing('The list is empty, so it has no such item') : item;
}

function extreme(reverse: boolean): Builtin {
  return takes('case_sensitive? attribute?', (value, caseSensitive = false, attribute = null) => {
    return end(sortBy(iterate(value), keyOf(attribute, caseSensitive), reverse), 0);
  });
}

function groupBy(value: Value, attribute: Value, fallback: Value = null, caseSensitive: Value = false): Value[] {
  const label: KeyOf = (item) => {
    const found = getPath(item, attribute);
    return fallback !== null && isUndefined(found) ? fallback : found;
  };
  const key: KeyOf = (item) => keyOf(null, caseSensitive)(label(item));
  const groups: { first: Value; members: Value[] }[] = [];
  for (const item of sortBy(iterate(value), key)) {
    const last = groups.at(-1);
    if (last && equals(key(last.first), key(item))) last.members.push(item);
    else groups.push({ first: item, members: [item] });
  }
  return groups.map(({ first, members }) => Group.from([label(first), members]));
}

function padded(items: Value[], length: number, fill: Value): Value[] {
  return fill === null ? items : items.concat(Array(limitItems(length - items.length)).fill(fill));
}

function columns(value: Value, count: Value, fill: Value = null): Value[] {
  const items = iterate(value);
  const [size, longer] = [Math.floor(items.length / asInt(count)), items.length % asInt(count)];
  const start = (column: number) => column * size + Math.min(column, longer);
  return range(0, asInt(count), 1).map((column) =>
    padded(items.slice(start(column), start(column + 1)), size + 1, fill),
  );
}

/** A filter over its own list and any number of others, with at most one option. */
function across(option: string, combine: (lists: Value[][], setting: Value) => Value[][]): Builtin {
  return (value, { name, args, kwargs }) => {
    allowOptions(name, kwargs, [option]);
    return combine([value, ...args].map(iterate), kwargs.get(option) ?? null).map(tuple);
  };
}

export const LIST_FILTERS: Builtins = {
  list: plain((value) => [...iterate(value)]),
  length: plain(lengthOf),
  count: plain(lengthOf),
  first: plain((value) => end(value, 0)),
  last: plain((value) => end(value, -1)),
  min: extreme(false),
  max: extreme(true),
  reverse: plain((value) => (typeof value === 'string' ? reversed(value) : iterate(value).toReversed())),
  join: takes('d? attribute?', (value, separator = '', attribute = null) => {
    return joined(
      iterate(value).map((item) => str(getPath(item, attribute))),
      str(separator),
    );
  }),
  sum: takes('attribute? start?', (value, attribute = null, start = 0) => {
    return iterate(value).reduce((total, item) => operate('+', total, getPath(item, attribute)), start);
  }),
  sort: takes(
    'reverse? case_sensitive? attribute?',
    (value, reverse = false, caseSensitive = false, attribute = null) => {
      const keys = (typeof attribute === 'string' ? attribute.split(',') : [attribute]).map((path) =>
        keyOf(path, caseSensitive),
      );
      return sortBy(iterate(value), (item) => keys.map((key) => key(item)), reverse);
    },
  ),
  dictsort: takes('case_sensitive? by? reverse?', (value, caseSensitive = false, by = 'key', reverse = false) => {
    if (by !== 'key' && by !== 'value') fail("'dictsort' sorts by 'key' or by 'value'");
    return sortBy(pairsOf(asDict(value)), keyOf(by === 'key' ? 0 : 1, caseSensitive), reverse);
  }),
  groupby: takes('attribute default? case_sensitive?', groupBy),
  unique: takes('case_sensitive? attribute?', (value, caseSensitive = false, attribute = null) => {
    return unique(iterate(value), keyOf(attribute, caseSensitive));
  }),
  union: takes('b', (value, other) => unique([...iterate(value), ...iterate(other)])),
  intersect: takes('b', (value, other) => sift(value, other, true)),
  difference: takes('b', (value, other) => sift(value, other, false)),
  symmetric_difference: takes('b', (value, other) => [...sift(value, other, false), ...sift(other, value, false)]),
  flatten: takes('levels? skip_nulls?', (value, levels = null, skipNulls = true) => {
    return flatten(iterate(value), levels === null ? Number.POSITIVE_INFINITY : asInt(levels), truthy(skipNulls));
  }),
  batch: takes('linecount fill_with?', (value, size, fill = null) => {
    const items = iterate(value);
    return range(0, items.length, asInt(size)).map((at) =>
      padded(items.slice(at, at + asInt(size)), asInt(size), fill),
    );
  }),
  slice: takes('slices fill_with?', columns),
  zip: across('strict', (lists, strict) => {
    const isUneven = new Set(lists.map((list) => list.length)).size > 1;
    return isUneven && truthy(strict) ? fail('The lists differ in length') : zip(lists);
  }),
  zip_longest: across('fillvalue', zip),
  product: across('repeat', (lists, repeat) => product(range(0, asInt(repeat ?? 1), 1).flatMap(() => lists))),
  permutations: takes('r?', (value, size = null) =>
    selections(iterate(value), asInt(size ?? lengthOf(value)), true).map(tuple),
  ),
  combinations: takes('r', (value, size) => selections(iterate(value), asInt(size), false).map(tuple)),
};
