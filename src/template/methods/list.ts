import { type Builtin, type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { compare, equals, truthy } from '../python/compare.ts';
import { repr } from '../python/str.ts';
import { asInt, iterate } from '../python/types.ts';
import type { Value } from '../value.ts';

/** A method that changes the list and, as in Python, returns None. */
function changes(signature: string, change: (list: Value[], ...args: Value[]) => unknown): Builtin<Value[]> {
  return takes(signature, (list, ...args) => {
    change(list, ...args);
    return null;
  });
}

function indexOf(list: Value[], item: Value, start: Value = 0): number {
  const index = list.findIndex((each, at) => at >= asInt(start) && equals(each, item));
  return index < 0 ? fail(`${repr(item)} is not in the list`) : index;
}

function place(list: Value[], index: Value): number {
  return list.at(asInt(index)) === undefined ? fail(`The list has no element ${repr(index)}`) : asInt(index);
}

export const LIST_METHODS: Builtins<Value[]> = {
  index: takes('value start?', indexOf),
  count: takes('value', (list, item) => list.filter((each) => equals(each, item)).length),
  copy: plain((list) => [...list]),
  pop: takes('index?', (list, index = -1) => list.splice(place(list, index), 1)[0] ?? null),
  append: changes('object', (list, item) => list.push(item)),
  extend: changes('iterable', (list, items) => {
    for (const item of [...iterate(items)]) list.push(item);
  }),
  insert: changes('index object', (list, index, item) => list.splice(asInt(index), 0, item)),
  remove: changes('value', (list, item) => list.splice(indexOf(list, item), 1)),
  __setitem__: changes('index value', (list, index, item) => list.splice(place(list, index), 1, item)),
  clear: changes('', (list) => list.splice(0)),
  reverse: changes('', (list) => list.reverse()),
  sort: changes('reverse?', (list, reverse = false) =>
    list.sort((a, b) => (truthy(reverse) ? compare(b, a) : compare(a, b))),
  ),
};
