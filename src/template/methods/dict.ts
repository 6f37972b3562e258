import { type Builtins, type Call, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { repr } from '../python/str.ts';
import { asKey, iterate, pairsOf } from '../python/types.ts';
import { type Dict, isDict, type Key, type Value } from '../value.ts';

/** Python's `dict(pairs, **kwargs)`. */
export function dictOf({ args: [source = [], ...others], kwargs }: Pick<Call, 'args' | 'kwargs'>): Dict {
  if (others.length > 0) fail('Expected at most one dict or list of pairs', 'Join several dicts with `| combine`.');
  return new Map([...(isDict(source) ? source : iterate(source).map(asPair)), ...kwargs]);
}

function asPair(item: Value): [Key, Value] {
  const [key, value, ...rest] = iterate(item);
  return key === undefined || value === undefined || rest.length
    ? fail('A dict is made of pairs')
    : [asKey(key), value];
}

export function getOr(dict: Dict, key: Value, fallback: Value): Value {
  const value = dict.get(asKey(key));
  return value === undefined ? fallback : value;
}

export const DICT_METHODS: Builtins<Dict> = {
  keys: plain(iterate),
  values: plain((dict) => [...dict.values()]),
  items: plain(pairsOf),
  copy: plain((dict) => new Map(dict)),
  get: takes('key default?', (dict, key, fallback = null) => getOr(dict, key, fallback)),
  setdefault: takes('key default?', (dict, key, fallback = null) => {
    return getOr(dict.set(asKey(key), getOr(dict, key, fallback)), key, null);
  }),
  pop: takes('key default?', (dict, key, fallback?: Value) => {
    if (fallback === undefined && !dict.has(asKey(key))) fail(`The dict has no key ${repr(key)}`);
    const value = getOr(dict, key, fallback ?? null);
    dict.delete(asKey(key));
    return value;
  }),
  update(dict, call) {
    for (const [key, value] of dictOf(call)) dict.set(key, value);
    return null;
  },
  __setitem__: takes('key value', (dict, key, value) => {
    dict.set(asKey(key), value);
    return null;
  }),
  clear: plain((dict) => {
    dict.clear();
    return null;
  }),
};
