import { didYouMean } from '../base/suggest.ts';
import { fail } from './errors.ts';
import type { Scope } from './scope.ts';
import type { Dict, Key, Value } from './value.ts';

export interface Call {
  readonly name: string;
  readonly args: readonly Value[];
  readonly kwargs: Dict;
  readonly scope: Scope;
}

/** A filter, test or method: `self` is what it is applied to. */
export type Builtin<Self = Value, Result = Value> = (self: Self, call: Call) => Result;
export type Builtins<Self = Value, Result = Value> = Readonly<Record<string, Builtin<Self, Result>>>;

/**
 * Gives `body` its arguments by position, however the template passed them. `signature` names them in order; one that
 * ends in `?` may be left out, and needs a default in `body`.
 */
export function takes<Self = Value, Result = Value>(
  signature: string,
  body: (self: Self, ...args: Value[]) => Result,
): Builtin<Self, Result> {
  const parameters = signature.split(' ').filter(Boolean);
  const names = parameters.map((parameter) => parameter.replace('?', ''));
  const required = parameters.filter((parameter) => !parameter.endsWith('?'));
  return (self, { name, args, kwargs }) => {
    if (args.length > names.length) fail(`'${name}' takes at most ${names.length} arguments, not ${args.length}`);
    const bound = [...args];
    allowOptions(name, kwargs, names.slice(args.length));
    for (const [keyword, value] of kwargs) bound[names.indexOf(String(keyword))] = value;
    const absent = required.find((_, index) => bound[index] === undefined);
    return absent ? fail(`'${name}' needs its argument '${absent}'`) : body(self, ...bound);
  };
}

/** A builtin without arguments. */
export function plain<Self = Value, Result = Value>(body: (self: Self) => Result): Builtin<Self, Result> {
  return takes('', body);
}

export function allowOptions(name: string, options: Dict, allowed: readonly string[]): void {
  for (const key of options.keys()) {
    if (!allowed.includes(String(key)))
      fail(`'${name}' takes no argument '${key}' here`, didYouMean(String(key), allowed));
  }
}

/** Builtins by name. A Map, so that no name reaches a prototype. */
export class Registry<T> {
  #gathered: ReadonlyMap<string, T> | undefined;

  /** @param groups Called on first use, because filters, tests and lookups import one another. */
  constructor(
    private readonly kind: string,
    private readonly groups: () => Readonly<Record<string, T>>[],
  ) {}

  get #entries(): ReadonlyMap<string, T> {
    this.#gathered ??= new Map(this.groups().flatMap((group) => Object.entries(group)));
    return this.#gathered;
  }

  names(): Iterable<string> {
    return this.#entries.keys();
  }

  find(name: string): T | undefined {
    return this.#entries.get(name) ?? this.#entries.get(name.replace(COLLECTION, ''));
  }

  get(name: string): T {
    return (
      this.find(name) ??
      fail(`There is no ${this.kind} '${name}'`, didYouMean(name.replace(COLLECTION, ''), this.names()))
    );
  }
}

const COLLECTION = /^(?:ansible\.(?:builtin|legacy|utils|netcommon)|community\.general)\./;

/** A Python object other than plain data, such as a date or a macro. Its entries are its attributes. */
export class Instance extends Map<Key, Value> {
  /** @param text How it prints, and what it becomes when it leaves a template. */
  constructor(
    readonly text: string,
    attributes: Readonly<Record<string, Value>> = {},
  ) {
    super(Object.entries(attributes));
  }
}

export class Callable extends Instance {
  constructor(
    name: string,
    readonly invoke: (call: Call) => Value,
  ) {
    super(`<function ${name}>`, { name });
  }
}

/** A function to keep among an Instance's attributes. */
export function callable(name: string, signature: string, body: (...args: Value[]) => Value): Callable {
  const builtin = takes<null>(signature, (_, ...args) => body(...args));
  return new Callable(name, (call) => builtin(null, call));
}
