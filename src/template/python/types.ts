import { fail } from '../errors.ts';
import { lettersOf } from '../limits.ts';
import { defined } from '../undefined.ts';
import { type Dict, Float, isDict, type Key, toValue, type Value } from '../value.ts';

/** A list that prints in round brackets. */
export class Tuple extends Array<Value> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }
}

export function tuple(items: Iterable<Value>): Value[] {
  return Tuple.from(items);
}

export type Numeric = boolean | number | bigint | Float;

export function isInt(value: Value): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isNumeric(value: Value): value is Numeric {
  return isInt(value) || typeof value === 'boolean' || value instanceof Float;
}

/** An int is a bigint only when a number cannot hold it. */
export function narrow(big: bigint): number | bigint {
  return Number.isSafeInteger(Number(big)) ? Number(big) : big;
}

export function typeName(value: Value): string {
  if (value === null) return 'NoneType';
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  if (isInt(value)) return 'int';
  if (value instanceof Float) return 'float';
  if (Array.isArray(value)) return value instanceof Tuple ? 'tuple' : 'list';
  defined(value);
  return 'dict';
}

export function wrongType(wanted: string, value: Value): never {
  return fail(`Expected ${wanted}, but got ${value === null ? 'none' : `a value of type ${typeName(value)}`}`);
}

export function asNumber(value: Value): number {
  if (value instanceof Float) return value.value;
  return isNumeric(value) ? Number(value) : wrongType('a number', value);
}

export function asInt(value: Value): number {
  return isInt(value) || typeof value === 'boolean' ? Number(value) : wrongType('a whole number', value);
}

export function asText(value: Value): string {
  return typeof value === 'string' ? value : wrongType('a string', value);
}

export function asDict(value: Value): Dict {
  return isDict(value) ? defined(value) : wrongType('a dict', value);
}

export function asKey(value: Value): Key {
  if (value instanceof Float) return value.withZeros ?? value.value;
  if (typeof value === 'bigint') return Number(value);
  return typeof value === 'object' && value !== null ? wrongType('a string or number as a key', value) : value;
}

/** What a `for` loop would visit. A list is returned as it is, not copied. */
export function iterate(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return lettersOf(value);
  return isDict(value) ? Array.from(value.keys(), toValue) : wrongType('a list', value);
}

export function pairsOf(dict: Dict): Value[] {
  return Array.from(dict, ([key, item]) => tuple([toValue(key), item]));
}

/** Whether some character takes two of a string's units. If none does, there is no need to take the text apart. */
export function hasPairs(text: string): boolean {
  return /[\ud800-\udbff]/.test(text);
}

export function lengthOf(value: Value): number {
  if (typeof value === 'string' && !hasPairs(value)) return value.length;
  return isDict(value) ? value.size : iterate(value).length;
}

/** A list as it is, and anything else as a list of one. */
export function listOf(value: Value): Value[] {
  return Array.isArray(value) ? value : [defined(value)];
}
