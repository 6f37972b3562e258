import { allowOptions, type Builtins, Instance, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { dictOf } from '../methods/dict.ts';
import { getItem, getPath } from '../python/access.ts';
import { compare, contains, equals, truthy } from '../python/compare.ts';
import { flatten } from '../python/itertools.ts';
import { repr, str } from '../python/str.ts';
import { asDict, asKey, iterate, listOf, pairsOf, tuple, wrongType } from '../python/types.ts';
import { defined, isUndefined, missing } from '../undefined.ts';
import { type Dict, isDict, type Key, toValue, type Value } from '../value.ts';

const without = (list: Value[], unwanted: Value[]) => list.filter((item) => !contains(unwanted, item));

const LIST_MERGES = new Map<Value, (old: Value[], fresh: Value[]) => Value[]>([
  ['replace', (_, fresh) => fresh],
  ['keep', (old) => old],
  ['append', (old, fresh) => [...old, ...fresh]],
  ['prepend', (old, fresh) => [...fresh, ...old]],
  ['append_rp', (old, fresh) => [...without(old, fresh), ...fresh]],
  ['prepend_rp', (old, fresh) => [...fresh, ...without(old, fresh)]],
]);

function merge(base: Dict, overrides: Dict, recursive: boolean, listMerge: Value): Dict {
  const mergeLists =
    LIST_MERGES.get(listMerge) ?? fail(`list_merge must be one of: ${[...LIST_MERGES.keys()].join(', ')}`);
  const merged = new Map(base);
  for (const [key, fresh] of overrides) {
    const old = merged.get(key);
    if (recursive && isDict(old) && isDict(fresh)) merged.set(key, merge(old, fresh, recursive, listMerge));
    else merged.set(key, Array.isArray(old) && Array.isArray(fresh) ? mergeLists(old, fresh) : fresh);
  }
  return merged;
}

export function dictToItems(dict: Value, keyName: Value = 'key', valueName: Value = 'value'): Value[] {
  return Array.from(asDict(dict), ([key, value]) =>
    new Map().set(asKey(keyName), toValue(key)).set(asKey(valueName), value),
  );
}

export function subelements(parents: Value, path: Value, skipMissing: Value = false): Value[][] {
  return (isDict(parents) ? [...parents.values()] : iterate(parents)).flatMap((parent) => {
    const children = Array.isArray(path) ? path.reduce(getItem, parent) : getPath(parent, path);
    if (isUndefined(children))
      return truthy(skipMissing)
        ? []
        : fail(`An item has no key ${repr(path)}`, 'Set skip_missing to pass over such items.');
    return Array.isArray(children) ? children.map((child) => tuple([parent, child])) : wrongType('a list', children);
  });
}

function member(item: Value, name: Value): Value {
  const value = getItem(asDict(item), name);
  return isUndefined(value) ? fail(`An item has no key ${repr(name)}`) : value;
}

export const DICT_FILTERS: Builtins = {
  combine(value, { name, args, kwargs }) {
    allowOptions(name, kwargs, ['recursive', 'list_merge']);
    const [recursive, listMerge] = [truthy(kwargs.get('recursive') ?? false), kwargs.get('list_merge') ?? 'replace'];
    const dicts = flatten([value, ...args], 1, true).map(asDict);
    return dicts.reduce((merged, dict) => merge(merged, dict, recursive, listMerge), new Map());
  },
  dict2items: takes('key_name? value_name?', dictToItems),
  items2dict: takes('key_name? value_name?', (items, keyName = 'key', valueName = 'value') => {
    if (!Array.isArray(items)) wrongType('a list', items);
    return new Map(items.map((item) => [asKey(member(item, keyName)), member(item, valueName)]));
  }),
  rekey_on_member: takes('key duplicates?', (data, name, duplicates = 'error') => {
    const result: Dict = new Map();
    for (const item of isDict(data) ? data.values() : iterate(data)) {
      const key = asKey(member(item, name));
      if (result.has(key) && !equals(duplicates, 'overwrite')) fail(`Two items have the key ${repr(key)}`);
      result.set(key, item);
    }
    return result;
  }),
  extract: takes('container morekeys?', (key, container, more = null) => {
    return [key, ...(more === null ? [] : listOf(more))].reduce(getItem, defined(container));
  }),
  subelements: takes('subelements skip_missing?', subelements),
  dict_kv: takes('key', (value, key) => new Map([[asKey(key), value]])),
  lists_mergeby(value, { name, args, kwargs }) {
    allowOptions(name, kwargs, ['recursive', 'list_merge']);
    const index = args.at(-1) ?? fail(`'${name}' needs the key to merge by`);
    const [recursive, listMerge] = [truthy(kwargs.get('recursive') ?? false), kwargs.get('list_merge') ?? 'replace'];
    const merged = new Map<Key, Dict>();
    for (const item of flatten([value, ...args.slice(0, -1)], 2).map(asDict)) {
      if (!item.has(asKey(index))) continue;
      const key = asKey(member(item, index));
      merged.set(key, merge(merged.get(key) ?? new Map(), item, recursive, listMerge));
    }
    return [...merged].sort(([one], [other]) => compare(one, other)).map(([, item]) => item);
  },
  items: plain((dict) => pairsOf(asDict(dict))),
  dict: plain((pairs) => dictOf({ args: [pairs], kwargs: new Map() })),
  // `attr` reads Python attributes but never items, and plain data has none.
  attr: takes('name', (value, name) =>
    value instanceof Instance ? getItem(value, name) : missing(`There is no attribute '${str(name)}'`),
  ),
};
