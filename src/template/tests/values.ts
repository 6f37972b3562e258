import { type Builtin, type Builtins, Callable, plain, takes } from '../builtin.ts';
import { toBool } from '../filters/choice.ts';
import { isLower, isUpper } from '../methods/string.ts';
import { contains, equals, truthy } from '../python/compare.ts';
import { COMPARISONS, operate } from '../python/operators.ts';
import { str } from '../python/str.ts';
import { isInt, isNumeric, iterate } from '../python/types.ts';
import type { Comparison } from '../syntax/tree.ts';
import { isUndefined } from '../undefined.ts';
import { Float, isDict, type Value } from '../value.ts';

export type Test = Builtin<Value, boolean>;
export type Tests = Builtins<Value, boolean>;

/** One test under several names. */
export function named(names: string, test: Test): Tests {
  return Object.fromEntries(names.split(' ').map((name) => [name, test]));
}

const comparing = (operator: Comparison, aliases: string) =>
  named(`${operator} ${aliases}`, takes('other', COMPARISONS[operator]));
const isSubset = (part: Value, whole: Value) => iterate(part).every((item) => contains(iterate(whole), item));

function isTruthy(value: Value, convert: Value = false): boolean {
  const isWord = truthy(convert) && typeof value === 'string' && /^(?:yes|on|true|1|no|off|false|0|n|f)$/i.test(value);
  return isWord ? toBool(value) : truthy(value);
}

export const VALUE_TESTS: Tests = {
  ...comparing('==', 'eq equalto'),
  ...comparing('!=', 'ne'),
  ...comparing('<', 'lt lessthan'),
  ...comparing('<=', 'le'),
  ...comparing('>', 'gt greaterthan'),
  ...comparing('>=', 'ge'),
  ...named(
    'iterable sequence',
    plain((value) => typeof value === 'string' || Array.isArray(value) || isDict(value)),
  ),
  ...named('subset issubset', takes('b', isSubset)),
  ...named(
    'superset issuperset',
    takes('b', (whole, part) => isSubset(part, whole)),
  ),
  ...named(
    'nan isnan',
    plain((value) => value instanceof Float && Number.isNaN(value.value)),
  ),
  in: takes('seq', COMPARISONS.in),
  contains: takes('value', contains),
  sameas: takes('other', (value, other) => value === other),
  none: plain((value) => value === null),
  true: plain((value) => value === true),
  false: plain((value) => value === false),
  boolean: plain((value) => typeof value === 'boolean'),
  string: plain((value) => typeof value === 'string'),
  number: plain(isNumeric),
  integer: plain(isInt),
  float: plain((value) => value instanceof Float),
  mapping: plain((value) => isDict(value) && !isUndefined(value)),
  callable: plain((value) => value instanceof Callable),
  // Nothing is ever marked as safe HTML, or left encrypted.
  ...named(
    'escaped vault_encrypted',
    plain(() => false),
  ),
  lower: plain((value) => isLower(str(value))),
  upper: plain((value) => isUpper(str(value))),
  odd: plain((value) => equals(operate('%', value, 2), 1)),
  even: plain((value) => equals(operate('%', value, 2), 0)),
  divisibleby: takes('num', (value, divisor) => equals(operate('%', value, divisor), 0)),
  truthy: takes('convert_bool?', isTruthy),
  falsy: takes('convert_bool?', (value, convert = false) => !isTruthy(value, convert)),
  all: plain((value) => iterate(value).every(truthy)),
  any: plain((value) => iterate(value).some(truthy)),
};
