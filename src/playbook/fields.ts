import { InputError, InputErrors, type Origin } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { type Data, type DataDict, isDataDict, originOf, Template } from '../template/data.ts';
import { str } from '../template/python/str.ts';
import { RETIRED_KEYWORDS } from './retired.ts';
import type { Condition } from './tree.ts';

/** Reads one YAML mapping of a playbook, and says where it is at fault. A key with no value counts as absent. */
export class Fields {
  readonly dict: DataDict;
  readonly origin: Origin;

  /** @param what As in 'a task'. */
  constructor(
    data: Data,
    readonly what: string,
    around: Origin,
  ) {
    if (!isDataDict(data)) {
      throw new InputError(`Expected ${what} here`, { origin: around, mend: 'Write it as `keyword: value` lines.' });
    }
    this.dict = data;
    this.origin = originOf(data) ?? around;
  }

  keys(): string[] {
    return [...this.dict.keys()].map(String);
  }

  get(key: string): Data | undefined {
    return this.dict.get(key) ?? undefined;
  }

  originOf(key: string): Origin {
    return originOf(this.dict, key) ?? this.origin;
  }

  fault(key: string, message: string, mend?: string): InputError {
    return new InputError(message, { origin: this.originOf(key), mend });
  }

  allow(keywords: readonly string[]): this {
    const faults = this.strangers(keywords);
    if (faults.length > 0) throw new InputErrors(faults);
    return this;
  }

  /** A fault for each key that is none of these. */
  strangers(keywords: readonly string[]): InputError[] {
    return this.keys()
      .filter((key) => !keywords.includes(key))
      .map((key) => {
        const mend = RETIRED_KEYWORDS.get(key) ?? didYouMean(key, keywords) ?? 'Remove it, or check its indentation.';
        return this.fault(key, `'${key}' is not supported in ${this.what}`, mend);
      });
  }

  /** The items of a list, or the one value that stands in for it, each with its place. */
  items(key: string): [Data, Origin][] {
    return itemsOf(this.get(key), this.originOf(key));
  }

  /** Text that must be known before the run. */
  text(key: string): string | undefined {
    const value = this.get(key);
    return value === undefined ? undefined : this.literal(key, value);
  }

  texts(key: string): string[] {
    return this.items(key).map(([item]) => this.literal(key, item));
  }

  conditions(key: string): Condition[] {
    return this.items(key).map(([test, origin]) => ({ test, origin }));
  }

  /** A mapping, or a list of mappings to merge. */
  variables(key: string): DataDict {
    const parts = this.items(key).map(([item]) => item);
    if (!parts.every(isDataDict))
      throw this.fault(key, `'${key}' must be a dictionary`, 'Write `name: value` lines under it.');
    return parts.length === 1 && parts[0] ? parts[0] : new Map(parts.flatMap((part) => [...part]));
  }

  private literal(key: string, value: Data): string {
    if (value instanceof Template) throw this.fault(key, `'${key}' cannot hold a template`, 'Write its value out.');
    if (Array.isArray(value) || isDataDict(value)) throw this.fault(key, `'${key}' must be text`);
    return str(value);
  }
}

export function itemsOf(data: Data | undefined, around: Origin): [Data, Origin][] {
  if (data === undefined || data === null) return [];
  if (!Array.isArray(data)) return [[data, around]];
  return data.map((item: Data, index) => [item, originOf(data, index) ?? around]);
}

/** The text as it stands in the file, if this is text. */
export function sourceOf(data: Data | undefined): string | undefined {
  if (data instanceof Template) return data.source;
  return typeof data === 'string' ? data : undefined;
}
