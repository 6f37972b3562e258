import { fail } from '../errors.ts';
import { joined, limitText } from '../limits.ts';
import { whole } from '../size.ts';
import { Float, type Value } from '../value.ts';
import { compare } from './compare.ts';
import { integerOf, LiteralReader } from './literal.ts';
import { repr } from './str.ts';

export interface DumpOptions {
  readonly indent?: number | string;
  readonly sortKeys?: boolean;
  /** Escape all that is not ASCII, as Python does unless told otherwise. */
  readonly ensureAscii?: boolean;
  /** What follows an item, and what follows a key. */
  readonly separators?: readonly [string, string];
}

/** Python's `json.dumps`. */
export function dumps(value: Value, options: DumpOptions = {}): string {
  const { indent, sortKeys = false, ensureAscii = true } = options;
  const [comma, colon] = options.separators ?? [indent === undefined ? ', ' : ',', ': '];
  const step = typeof indent === 'number' ? ' '.repeat(limitText(Math.max(indent, 0))) : (indent ?? '');

  function write(item: Value, margin: string): string {
    if (typeof item === 'string') return ensureAscii ? asciiOnly(JSON.stringify(item)) : JSON.stringify(item);
    if (item instanceof Float) return Number.isFinite(item.value) ? repr(item) : String(item.value);
    if (typeof item !== 'object' || item === null) return String(item);
    const inner = margin + step;
    const block = (parts: string[]) => (parts.length ? inner + joined(parts, comma + inner) + margin : '');
    if (Array.isArray(item)) return `[${block(item.map((each) => write(each, inner)))}]`;
    const entries = sortKeys ? [...item].sort(([a], [b]) => compare(a, b)) : [...item];
    return `{${block(entries.map(([key, each]) => write(String(key), '') + colon + write(each, inner)))}}`;
  }
  return write(whole(value), indent === undefined ? '' : '\n');
}

function asciiOnly(json: string): string {
  return json.replace(/[\u007f-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function jsonScalar(reader: LiteralReader): Value | undefined {
  const text = reader.take(
    /"[ !#-[\]-\uffff]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[ !#-[\]-\uffff]*)*"|true|false|null/y,
  );
  if (text) return JSON.parse(text);
  const number = reader.take(/-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|NaN|-?Infinity/y);
  if (number === undefined) return undefined;
  return /^-?\d+$/.test(number) ? integerOf(number) : new Float(Number(number), number);
}

/** Python's `json.loads`. JSON.parse would reorder keys, round big ints and take `1.0` for an int. */
export function loads(text: string): Value {
  const reader = new LiteralReader(text, { scalar: jsonScalar, trailingComma: false });
  const value = reader.value();
  if (value !== undefined && reader.atEnd()) return value;
  const lines = text.slice(0, reader.position).split('\n');
  return fail(`The text is not JSON: see its line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`);
}
