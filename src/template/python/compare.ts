import { fail } from '../errors.ts';
import { defined, NO_ELSE } from '../undefined.ts';
import { Float, isDict, type Value } from '../value.ts';
import { Ranked } from './datetime.ts';
import { asKey, asText, isNumeric, iterate, type Numeric, Tuple, typeName } from './types.ts';

export function truthy(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (value instanceof Float) return value.value !== 0;
  return Array.isArray(value) ? value.length > 0 : value !== NO_ELSE && value.size > 0;
}

export function equals(left: Value, right: Value): boolean {
  if (defined(left) === defined(right)) return true;
  if (isNumeric(left)) return isNumeric(right) && compare(left, right) === 0;
  if (left instanceof Ranked) return right instanceof Ranked && left.rank === right.rank;
  if (Array.isArray(left)) {
    if (left instanceof Tuple !== right instanceof Tuple) return false;
    return Array.isArray(right) && left.length === right.length && left.every((item, i) => same(item, right[i]));
  }
  if (!isDict(left) || !isDict(right) || left.size !== right.size) return false;
  return [...left].every(([key, item]) => same(item, right.get(key)));
}

function same(left: Value, right: Value | undefined): boolean {
  return right !== undefined && equals(left, right);
}

/** Negative, zero or positive, as `left` sorts before, with or after `right`. */
export function compare(left: Value, right: Value): number {
  if (typeof left === 'string' && typeof right === 'string') return order(left, right);
  if (isNumeric(left) && isNumeric(right)) return order(magnitude(left), magnitude(right));
  if (left instanceof Ranked && right instanceof Ranked) return left.rank - right.rank;
  if (Array.isArray(left) && Array.isArray(right)) {
    for (const [index, item] of left.entries()) {
      const other = right[index];
      if (other !== undefined && !equals(item, other)) return compare(item, other);
    }
    return left.length - right.length;
  }
  return fail(`Cannot order a ${typeName(left)} and a ${typeName(right)}`, 'Convert one with `| int` or `| string`.');
}

function magnitude(value: Numeric): number | bigint {
  if (value instanceof Float) return value.value;
  return typeof value === 'boolean' ? Number(value) : value;
}

function order<T extends string | number | bigint>(left: T, right: T): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return left <= right ? 0 : Number.NaN;
}

/** Python's `item in container`. */
export function contains(container: Value, item: Value): boolean {
  if (typeof container === 'string') return container.includes(asText(item));
  if (isDict(container)) return container.has(asKey(item));
  return iterate(container).some((each) => equals(each, item));
}
