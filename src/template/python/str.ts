import { Instance } from '../builtin.ts';
import { whole } from '../size.ts';
import { NO_ELSE } from '../undefined.ts';
import { Float, type Value } from '../value.ts';
import { Tuple } from './types.ts';

export function str(value: Value): string {
  if (typeof value === 'string') return value;
  return value === NO_ELSE ? '' : repr(value);
}

export function repr(value: Value): string {
  return written(whole(value));
}

function written(value: Value): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof Float) return value.withZeros ?? floatText(value.value);
  if (value instanceof Instance) return value.text;
  if (Array.isArray(value)) {
    const items = value.map(written).join(', ');
    return value instanceof Tuple ? `(${items}${value.length === 1 ? ',' : ''})` : `[${items}]`;
  }
  return `{${Array.from(value, ([key, item]) => `${written(key)}: ${written(item)}`).join(', ')}}`;
}

export function floatText(number: number): string {
  if (Number.isNaN(number)) return 'nan';
  if (!Number.isFinite(number)) return number > 0 ? 'inf' : '-inf';
  if (Object.is(number, -0)) return '-0.0';
  const size = Math.abs(number);
  if (size >= 1e16 || (size < 1e-4 && size > 0)) return padExponent(number.toExponential());
  return Number.isInteger(number) ? `${number}.0` : String(number);
}

export function padExponent(text: string): string {
  return text.replace(/(?<=e[+-])\d$/, '0$&');
}

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', ' ': ' ' };

function quoted(text: string): string {
  const body = text.replace(/[\\\p{C}\p{Z}]/gu, (char) => ESCAPES[char] ?? hexEscape(char));
  return text.includes("'") && !text.includes('"') ? `"${body}"` : `'${body.replaceAll("'", "\\'")}'`;
}

export function hexEscape(char: string): string {
  const hex = (char.codePointAt(0) ?? 0).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}
