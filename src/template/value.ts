/** A float, kept apart from an int because Python prints `1.0` and `1` differently. */
export class Float {
  /**
   * @param written The text in the user's file, where the version `1.30` is not the number 1.3.
   * @param isVersion It is printed as one.
   */
  constructor(
    readonly value: number,
    readonly written?: string,
    readonly isVersion = false,
  ) {}

  /** A version's text, if the number alone would lose a final zero. */
  get withZeros(): string | undefined {
    return this.isVersion && /^(?:0|[1-9]\d*)\.\d+0$/.test(this.written ?? '') ? this.written : undefined;
  }
}

export type Key = string | number | boolean | null;

/** A Map, because an object would reorder keys such as '443' and would have a prototype for templates to reach. */
export type Dict = Map<Key, Value>;

/** Python's values. A `number` is an int. A string is text and nothing more: it is never rendered. */
export type Value = null | boolean | number | bigint | Float | string | Value[] | Dict;

/** What modules and libraries deal in. A Value may stand anywhere inside it. */
export type Plain = Value | undefined | readonly Plain[] | { readonly [key: string]: Plain };

export function isDict(value: unknown): value is Dict {
  return value instanceof Map;
}

/** Objects become dicts, without their undefined fields. */
export function toValue(plain: Plain): Value {
  if (plain === undefined) return null;
  if (typeof plain === 'number') return Number.isInteger(plain) ? plain : new Float(plain);
  if (typeof plain !== 'object' || plain === null || plain instanceof Float || isDict(plain)) return plain;
  return Array.isArray(plain) ? plain.map(toValue) : toDict(plain as Record<string, Plain>);
}

export function toDict(fields: { readonly [key: string]: Plain }): Dict {
  const dict: Dict = new Map();
  for (const [key, field] of Object.entries(fields)) if (field !== undefined) dict.set(key, toValue(field));
  return dict;
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** @param keepsZeros Gives 1.30 as text, for people to read. */
export function toJson(value: Value, { keepsZeros = false } = {}): Json {
  const inner = (item: Value) => toJson(item, { keepsZeros });
  if (value instanceof Float) return (keepsZeros && value.withZeros) || value.value;
  if (typeof value === 'bigint') return Number(value);
  if (Array.isArray(value)) return Array.from(value, inner);
  if (isDict(value)) return Object.fromEntries([...value].map(([key, item]) => [String(key), inner(item)]));
  return value;
}
