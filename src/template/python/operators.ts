import { fail } from '../errors.ts';
import { limit, limitItems, limitText } from '../limits.ts';
import { made } from '../size.ts';
import type { BinaryOperator, Comparison } from '../syntax/tree.ts';
import { Float, type Value } from '../value.ts';
import { compare, contains, equals } from './compare.ts';
import { DateTime, timeDelta } from './datetime.ts';
import { percentFormat } from './format.ts';
import { str } from './str.ts';
import { asNumber, isNumeric, type Numeric, narrow, Tuple, tuple, typeName } from './types.ts';

type Arithmetic = Exclude<BinaryOperator, '~'>;

const ON_NUMBERS: Record<Arithmetic, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => Math.round((a - ON_NUMBERS['%'](a, b)) / b),
  '%': (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
  '**': (a, b) => a ** b,
};

const ON_BIGINTS: Record<Exclude<Arithmetic, '/'>, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '//': (a, b) => (a - ON_BIGINTS['%'](a, b)) / b,
  '%': (a, b) => ((a % b) + b) % b,
  '**': (a, b) => {
    limit('number', (bitsIn(a) - 1) * Number(b));
    return a ** b;
  },
};

const bitsIn = (number: bigint) => (number < 0 ? -number : number).toString(2).length;

export const COMPARISONS: Record<Comparison, (left: Value, right: Value) => boolean> = {
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  in: (left, right) => contains(right, left),
  'not in': (left, right) => !contains(right, left),
};

export function operate(operator: BinaryOperator, left: Value, right: Value): Value {
  if (operator === '~') return concatenate(str(left), str(right));
  if (isNumeric(left) && isNumeric(right)) return arithmetic(operator, left, right);
  if (operator === '%' && typeof left === 'string') return percentFormat(left, right);
  if (operator === '-' && left instanceof DateTime && right instanceof DateTime)
    return timeDelta(left.rank - right.rank);
  let result: Value | undefined;
  if (operator === '+') result = join(left, right);
  if (operator === '*') result = repeat(left, right) ?? repeat(right, left);
  const mend = 'Convert one with `| int` or `| string`, or join text with ~.';
  return made(result ?? fail(`Cannot use ${operator} on a ${typeName(left)} and a ${typeName(right)}`, mend));
}

function concatenate(left: string, right: string): string {
  limitText(left.length + right.length);
  return left + right;
}

function join(left: Value, right: Value): Value | undefined {
  if (typeof left === 'string' && typeof right === 'string') return concatenate(left, right);
  if (!Array.isArray(left) || !Array.isArray(right)) return undefined;
  limitItems(left.length + right.length);
  return left instanceof Tuple ? tuple([...left, ...right]) : [...left, ...right];
}

function repeat(sequence: Value, times: Value): Value | undefined {
  if (typeof times !== 'number' && typeof times !== 'boolean') return undefined;
  const count = Math.max(Number(times), 0);
  if (typeof sequence === 'string') return limitText(sequence.length * count) ? sequence.repeat(count) : '';
  if (!Array.isArray(sequence)) return undefined;
  return Array.from({ length: limitItems(sequence.length * count) }, (_, n) => sequence[n % sequence.length] ?? null);
}

function arithmetic(operator: Arithmetic, left: Numeric, right: Numeric): Value {
  const [a, b] = [asNumber(left), asNumber(right)];
  if (b === 0 && ['/', '//', '%'].includes(operator)) fail('Division by zero');
  if (a === 0 && b < 0 && operator === '**') fail('Zero cannot be raised to a negative power');
  const result = ON_NUMBERS[operator](a, b);
  if (left instanceof Float || right instanceof Float || operator === '/' || (operator === '**' && b < 0)) {
    return new Float(result);
  }
  // Adding 0 turns -0 into 0.
  if ([a, b, result].every(Number.isSafeInteger)) return result + 0;
  const exact = ON_BIGINTS[operator](BigInt(left), BigInt(right));
  limit('number', bitsIn(exact));
  return narrow(exact);
}
