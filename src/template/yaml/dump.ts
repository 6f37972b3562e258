import { Instance } from '../builtin.ts';
import { compare } from '../python/compare.ts';
import { repr } from '../python/str.ts';
import { typeName } from '../python/types.ts';
import { whole } from '../size.ts';
import { type Dict, Float, isDict, type Key, type Value } from '../value.ts';
import { escapeDoubleQuoted, type Style, styleFor } from './scalar-style.ts';

export interface YamlOptions {
  readonly indent: number;
  readonly width: number;
  readonly sortKeys: boolean;
  /** Whether to write `[a]` and `{a: b}`; null does so for those that hold only scalars. */
  readonly flow: boolean | null;
  readonly style: Style;
  /** Text to quote although PyYAML would not. */
  readonly alsoQuoted?: RegExp;
  readonly explicitStart: boolean;
  readonly explicitEnd: boolean;
}

const MAX_KEY_LENGTH = 128;

/** Lays YAML out as PyYAML does, so that a file which Ansible wrote does not count as changed. */
export function dumpYaml(value: Value, options: YamlOptions): string {
  const writer = new Writer(options);
  if (options.explicitStart) writer.word('---');
  writer.node(whole(value), -1, false);
  return writer.finish() + (options.explicitEnd ? '...\n' : '');
}

function isCollection(value: Value): value is Value[] | Dict {
  return Array.isArray(value) || (isDict(value) && !(value instanceof Instance));
}

function wordFor(value: Value): string {
  if (value instanceof Instance) return value.text;
  if (!(value instanceof Float)) return String(value);
  return repr(value)
    .replace(/inf|nan/, '.$&')
    .replace(/^(-?\d+)e/, '$1.0e');
}

class Writer {
  #done = '';
  #line = '';
  /** Whether the line holds only indentation and `-` so far, so that a nested block may start on it. */
  #isFresh = true;
  #isSpaced = true;

  constructor(private readonly options: YamlOptions) {}

  finish(): string {
    this.#indent(0);
    return this.#done;
  }

  word(text: string): void {
    this.#attach(this.#isSpaced ? text : ` ${text}`);
  }

  /** @param margin The indentation of the parent; -1 at the top. */
  node(value: Value, margin: number, inFlow: boolean, inDict = false): void {
    const inner = Math.max(margin, 0) + this.options.indent;
    if (!isCollection(value)) {
      this.#scalar(value, inner, inFlow);
      return;
    }
    const items = [...value.values()];
    const isFlat = !this.options.style && !items.some(isCollection);
    if (inFlow || items.length === 0 || (this.options.flow ?? isFlat)) this.#flow(value, inner);
    else if (!Array.isArray(value)) this.#blockDict(value, margin < 0 ? 0 : inner);
    else this.#blockList(value, margin < 0 || (inDict && !this.#isFresh) ? Math.max(margin, 0) : inner);
  }

  #attach(text: string): void {
    this.#line += text;
    this.#isFresh = this.#isSpaced = false;
  }

  #break(): void {
    this.#done += `${this.#line}\n`;
    this.#line = '';
    this.#isFresh = true;
  }

  #indent(margin: number): void {
    if (!this.#isFresh || this.#line.length > margin) this.#break();
    this.#line = this.#line.padEnd(margin);
    this.#isSpaced = true;
  }

  #marker(mark: string, margin: number): void {
    this.#indent(margin);
    this.word(mark);
    this.#isFresh = true;
  }

  #entries(dict: Dict): [Key, Value][] {
    const isSortable = this.options.sortKeys && new Set(Array.from(dict.keys(), typeName)).size === 1;
    return isSortable ? [...dict].sort(([a], [b]) => compare(a, b)) : [...dict];
  }

  #blockList(list: Value[], margin: number): void {
    for (const item of list) {
      this.#marker('-', margin);
      this.node(item, margin, false);
    }
  }

  #blockDict(dict: Dict, margin: number): void {
    for (const [key, item] of this.#entries(dict)) {
      if (String(key).length > MAX_KEY_LENGTH || String(key).includes('\n')) {
        this.#marker('?', margin);
        this.node(key, margin, false);
        this.#marker(':', margin);
      } else {
        this.#indent(margin);
        this.#key(key, false);
      }
      this.node(item, margin, false, true);
    }
  }

  #flow(value: Value[] | Dict, margin: number): void {
    const isList = Array.isArray(value);
    this.word(isList ? '[' : '{');
    this.#isSpaced = true;
    for (const [index, [key, item]] of (isList ? [...value.entries()] : this.#entries(value)).entries()) {
      if (index > 0) this.#attach(',');
      if (this.#line.length > this.options.width) this.#indent(margin);
      if (!isList) this.#key(key, true);
      this.node(item, margin, true);
    }
    this.#attach(isList ? ']' : '}');
  }

  #key(key: Key, inFlow: boolean): void {
    const needsEscapes = this.options.style === '|' || String(key).includes('\n');
    this.#scalar(key, undefined, inFlow, needsEscapes ? '"' : this.options.style);
    this.#attach(':');
  }

  /** @param margin Where continuation lines start; undefined keeps the scalar on one line. */
  #scalar(value: Value, margin: number | undefined, inFlow: boolean, wanted = this.options.style): void {
    const isText = typeof value === 'string';
    const text = isText ? value : wordFor(value);
    const style = isText || wanted ? styleFor(text, this.options.alsoQuoted?.test(text) ? "'" : wanted, inFlow) : '';
    if (!isText && wanted) this.word('!');
    if (style === '|') {
      this.#literal(text, margin ?? 0);
      return;
    }
    this.word(style);
    if (style === '"') this.#fold(escapeDoubleQuoted(text), /(?<=[^ ]) (?!$)/, margin);
    else this.#fold(style ? text.replaceAll("'", "''") : text, /(?<=[^ ]) (?=[^ ])/, margin);
    this.#attach(style);
  }

  #fold(text: string, gap: RegExp, margin: number | undefined): void {
    for (const part of text.split(/(\n+)/)) {
      if (part.startsWith('\n')) {
        for (const _ of `${part}\n`) this.#break();
        this.#indent(margin ?? 0);
        continue;
      }
      for (const [index, word] of part.split(gap).entries()) {
        const wraps = index > 0 && margin !== undefined && this.#line.length > this.options.width;
        if (wraps) this.#indent(margin);
        if (wraps) this.#attach(word.replace(/^ /, '\\ '));
        else this.#attach(index > 0 ? ` ${word}` : word);
      }
    }
  }

  #literal(text: string, margin: number): void {
    const keep = /(?:^|\n)\n$/.test(text) ? '+' : '';
    this.word(`|${/^[ \n]/.test(text) ? this.options.indent : ''}${text.endsWith('\n') ? keep : '-'}`);
    this.#break();
    for (const line of text.replace(/\n$/, '').split('\n')) {
      this.#line = line && ' '.repeat(margin) + line;
      this.#break();
    }
  }
}
