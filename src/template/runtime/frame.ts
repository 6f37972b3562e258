import type { Origin } from '../../base/errors.ts';
import { LazyDict, Unrendered } from '../lazy-dict.ts';
import { OMIT } from '../omit.ts';
import { Tuple } from '../python/types.ts';
import type { Scope } from '../scope.ts';
import type { Program } from '../syntax/parse.ts';
import { missing, orUndefined } from '../undefined.ts';
import type { Value } from '../value.ts';

/** A parsed template and where it came from. An origin without a line is a file of its own. */
export interface Source {
  readonly program: Program;
  readonly origin: Origin | undefined;
}

/** What one rendering shares, across its macros and includes. */
export class Rendering {
  /** Private copies of variables, so that `list.append(x)` in one template is not seen by the next. */
  readonly #copies = new Map<string, Value>();

  constructor(readonly scope: Scope) {}

  variable(name: string, mutates: boolean): Value | undefined {
    if (this.#copies.has(name)) return this.#copies.get(name);
    const value = orUndefined(() => this.scope.get(name));
    if (!mutates || value === undefined) return value;
    return this.#copies.set(name, copy(value)).get(name);
  }
}

function copy(value: Value): Value {
  if (Array.isArray(value)) return value instanceof Tuple ? value : value.map(copy);
  if (value instanceof LazyDict) {
    const Kind = value instanceof Unrendered ? Unrendered : LazyDict;
    return new Kind(
      () => value.keys(),
      (key) => {
        const item = value.get(key);
        return item && copy(item);
      },
    );
  }
  if (!(value instanceof Map) || value.constructor !== Map) return value;
  return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
}

/** The names that a template has set, in front of the variables it was given. */
export class Frame {
  readonly locals = new Map<string, Value>();

  constructor(
    readonly rendering: Rendering,
    readonly source: Source,
    readonly parent?: Frame,
  ) {}

  child(source = this.source): Frame {
    return new Frame(this.rendering, source, this);
  }

  local(name: string): Value | undefined {
    const value = this.locals.get(name);
    return value === undefined ? this.parent?.local(name) : value;
  }

  get(name: string): Value {
    let value = this.local(name);
    if (value === undefined) value = this.rendering.variable(name, this.source.program.mutates);
    if (value !== undefined) return value;
    return name === 'omit' ? OMIT : missing(`'${name}' is undefined`, name, () => this.#names());
  }

  #names(): string[] {
    return [...this.locals.keys(), ...(this.parent ? this.parent.#names() : this.rendering.scope.names())];
  }
}
