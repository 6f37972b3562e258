import { LIMITS } from '../../base/limits.ts';
import { type Dict, Float, type Key, type Value } from '../value.ts';
import { narrow } from './types.ts';

const DIGITS = String.raw`\d+(?:_\d+)*`;
const EXPONENT = `e[+-]?${DIGITS}`;
const FLOAT = String.raw`(?:${DIGITS}\.(?:${DIGITS})?|\.${DIGITS})(?:${EXPONENT})?|${DIGITS}${EXPONENT}`;
export const INTEGER = String.raw`0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|[1-9](?:_?\d)*|0(?:_?0)*`;
export const STRING = String.raw`'[^'\\]*(?:\\[\s\S][^'\\]*)*'|"[^"\\]*(?:\\[\s\S][^"\\]*)*"`;

const SIMPLE_ESCAPES = new Map(
  Object.entries({ '\n': '', a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }),
);

/** The text of a string literal. An escape that Python does not know keeps its backslash. */
export function decodeEscapes(body: string): string {
  return body.replace(
    /\\([\n\\'"abfnrtv]|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})/g,
    (_, code: string) => {
      if (/^\d/.test(code)) return String.fromCodePoint(Number.parseInt(code, 8));
      if (code.length > 1) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
      return SIMPLE_ESCAPES.get(code) ?? code;
    },
  );
}

/** How a syntax writes the things that are not lists or dicts. */
export interface Dialect {
  readonly scalar: (reader: LiteralReader) => Value | undefined;
  readonly trailingComma: boolean;
}

/** Reads nested lists and dicts. Each method gives undefined when the text is not what it wants. */
export class LiteralReader {
  position = 0;
  #depth = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.text.charAt(this.position))) this.position++;
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0];
    this.position += found?.length ?? 0;
    return found;
  }

  atEnd(): boolean {
    return this.take(/$/y) !== undefined;
  }

  value(): Value | undefined {
    if (this.take(/\[/y)) return this.list(/]/y);
    return this.take(/\{/y) ? this.#dict() : this.dialect.scalar(this);
  }

  list(close: RegExp): Value[] | undefined {
    const items: Value[] = [];
    const isSound = this.#each(close, () => {
      const item = this.value();
      return item !== undefined && items.push(item) > 0;
    });
    return isSound ? items : undefined;
  }

  #dict(): Dict | undefined {
    const dict: Dict = new Map();
    const isSound = this.#each(/}/y, () => {
      const key = this.value();
      const item = this.take(/:/y) && this.value();
      if (!isKey(key) || item === undefined) return false;
      dict.set(key, item);
      return true;
    });
    return isSound ? dict : undefined;
  }

  #each(close: RegExp, read: () => boolean): boolean {
    if (this.take(close) !== undefined) return true;
    if (++this.#depth > LIMITS.nesting.most) return false;
    while (read()) {
      const comma = this.take(/,/y);
      if (this.take(close) !== undefined) {
        this.#depth--;
        return !comma || this.dialect.trailingComma;
      }
      if (!comma) break;
    }
    return false;
  }
}

function isKey(value: Value | undefined): value is Key {
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}

const TEXT_TOKEN = new RegExp(`[rub]?(?:${STRING})`, 'iy');
const FLOAT_TOKEN = new RegExp(`[+-]?(?:${FLOAT})`, 'iy');
const INTEGER_TOKEN = new RegExp(`[+-]?(?:${INTEGER})`, 'iy');

function pythonScalar(reader: LiteralReader): Value | undefined {
  if (reader.take(/\(/y)) {
    const items = reader.list(/\)/y);
    const endsInComma = reader.take(/(?<=,\s*\)\s*)/y) !== undefined;
    return items?.length === 1 && !endsInComma ? items[0] : items;
  }
  const word = reader.take(/True|False|None/y);
  if (word) return word === 'None' ? null : word === 'True';
  const float = reader.take(FLOAT_TOKEN);
  if (float) return new Float(Number(float.replaceAll('_', '')), float);
  const integer = reader.take(INTEGER_TOKEN);
  return integer ? integerOf(integer) : adjacentStrings(reader);
}

/** Digits with an optional sign, underscores and a 0x, 0o or 0b prefix. */
export function integerOf(text: string): number | bigint {
  const size = BigInt(text.replace(/[_+-]/g, ''));
  return narrow(text.startsWith('-') ? -size : size);
}

function adjacentStrings(reader: LiteralReader): string | undefined {
  let text: string | undefined;
  for (let token = reader.take(TEXT_TOKEN); token; token = reader.take(TEXT_TOKEN)) {
    const body = token.replace(/^\w/, '').slice(1, -1);
    if (/(?<!\\)\n/.test(body)) return undefined;
    text = (text ?? '') + (/^r/i.test(token) ? body : decodeEscapes(body));
  }
  return text;
}

/** Python's `ast.literal_eval`, with tuples as lists; undefined when the text is not a literal. */
export function parseLiteral(text: string): Value | undefined {
  const reader = new LiteralReader(text, { scalar: pythonScalar, trailingComma: true });
  const items = reader.list(/(?:#.*\s*)?$/y);
  if (items?.length === 0) return undefined;
  return items?.length === 1 && !/,\s*$/.test(text) ? items[0] : items;
}
