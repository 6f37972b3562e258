import { type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { compare, truthy } from '../python/compare.ts';
import { fixed } from '../python/format.ts';
import { integerOf } from '../python/literal.ts';
import { operate } from '../python/operators.ts';
import { str } from '../python/str.ts';
import { asInt, asNumber, isInt, isNumeric, narrow } from '../python/types.ts';
import { Float, type Value } from '../value.ts';

/** Python's `float(value)`; undefined where that fails. */
export function toFloat(value: Value): number | undefined {
  if (isNumeric(value)) return asNumber(value);
  if (typeof value !== 'string') return undefined;
  const text = value
    .trim()
    .replace(/(?<=\d)_(?=\d)/g, '')
    .replace(/inf(?:inity)?$/i, 'Infinity');
  return /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|Infinity|nan)$/i.test(text) ? Number(text) : undefined;
}

const PREFIXES: Record<number, string> = { 2: '0b', 8: '0o', 16: '0x' };

function parseInBase(text: string, base: number): Value | undefined {
  const [, sign, body = ''] = /^\s*([-+]?)([\da-z]+(?:_[\da-z]+)*)\s*$/.exec(text.toLowerCase()) ?? [];
  if (base === 0) return /^(?:0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)$/.test(body) ? integerOf(sign + body) : undefined;
  const prefix = PREFIXES[base];
  const digits = [...(prefix && body.startsWith(prefix) ? body.slice(2) : body).replaceAll('_', '')].map((digit) =>
    Number.parseInt(digit, base),
  );
  if (digits.length === 0 || digits.some(Number.isNaN)) return undefined;
  const size = digits.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
  return narrow(sign === '-' ? -size : size);
}

function toInt(value: Value, fallback: Value = 0, base: Value = 10): Value {
  if (isInt(value)) return value;
  const exact = typeof value === 'string' ? parseInBase(value, asInt(base)) : undefined;
  const number = toFloat(value) ?? Number.NaN;
  return exact ?? (Number.isFinite(number) ? narrow(BigInt(Math.trunc(number))) : fallback);
}

function round(value: Value, precision: Value = 0, method: Value = 'common'): Value {
  const [number, digits] = [asNumber(value), asInt(precision)];
  if (method === 'ceil' || method === 'floor') return new Float(Math[method](number * 10 ** digits) / 10 ** digits);
  if (method !== 'common') fail("The method of 'round' must be common, ceil or floor");
  if (typeof value === 'bigint' && digits >= 0) return value;
  if (10 ** -digits === Number.POSITIVE_INFINITY) return value instanceof Float ? new Float(0) : 0;
  const rounded = digits < 0 ? Number(fixed(number / 10 ** -digits, 0)) * 10 ** -digits : Number(fixed(number, digits));
  return value instanceof Float ? new Float(rounded) : rounded;
}

const SCALES = 'BKMGTPEZY';

function scaleOf(unit: string): number {
  const power = SCALES.indexOf(unit.charAt(0).toUpperCase());
  return power < 0 ? fail(`'${unit}' is not a unit of size`, 'Use one of B, K, M, G, T, P, E, Z or Y.') : power;
}

function humanToBytes(value: Value, defaultUnit: Value = null, isBits: Value = false): Value {
  const [, number, given] =
    /^\s*(\d+\.?\d*|\.\d+)\s*([a-z]+)?\s*$/i.exec(str(value)) ?? fail(`'${str(value)}' is not a size`);
  const unit = given ?? str(defaultUnit ?? 'B');
  const [letter, word] = truthy(isBits) ? ['b', 'bit'] : ['B', 'byte'];
  if (unit.length > 1 && unit.slice(1) !== letter && !unit.toLowerCase().includes(word)) {
    fail(`'${unit}' is not a unit of size`, `Write ${unit[0]} or ${unit[0]}${letter}.`);
  }
  return toInt(round(new Float(Number(number) * 1024 ** scaleOf(unit))));
}

function humanReadable(value: Value, isBits: Value = false, unit: Value = null): string {
  const size = asNumber(value);
  const natural = [...SCALES].findLastIndex((_, power) => power === 0 || size >= 1024 ** power);
  const power = unit === null ? natural : scaleOf(str(unit));
  const [letter, word] = truthy(isBits) ? ['b', 'bits'] : ['B', 'Bytes'];
  return `${fixed(size / 1024 ** power, 2)} ${power ? SCALES[power] + letter : word}`;
}

function fileSize(value: Value, binary: Value = false): string {
  const size = toFloat(value) ?? asNumber(value);
  const base = truthy(binary) ? 1024 : 1000;
  if (size < base) return size === 1 ? '1 Byte' : `${Math.trunc(size)} Bytes`;
  const power = [...SCALES].findLastIndex((_, each) => size >= base ** each);
  const unit = base === 1024 ? `${SCALES[power]}iB` : `${SCALES[power]}B`.replace('K', 'k');
  return `${fixed(size / base ** power, 1)} ${unit}`;
}

function real(number: number): Float {
  return Number.isFinite(number) ? new Float(number) : fail('The result is not a finite number');
}

export const NUMBER_FILTERS: Builtins = {
  int: takes('default? base?', toInt),
  float: takes('default?', (value, fallback = new Float(0)) => {
    const number = toFloat(value);
    return number === undefined ? fallback : new Float(number);
  }),
  abs: plain((value) => operate(compare(value, 0) < 0 ? '-' : '+', 0, value)),
  round: takes('precision? method?', round),
  pow: takes('y', (value, power) => real(asNumber(value) ** asNumber(power))),
  root: takes('base?', (value, degree = 2) => real(asNumber(value) ** (1 / asNumber(degree)))),
  log: takes('base?', (value, base = new Float(Math.E)) => {
    return real(base === 10 ? Math.log10(asNumber(value)) : Math.log(asNumber(value)) / Math.log(asNumber(base)));
  }),
  human_to_bytes: takes('default_unit? isbits?', humanToBytes),
  human_readable: takes('isbits? unit?', humanReadable),
  filesizeformat: takes('binary?', fileSize),
};
