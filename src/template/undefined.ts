import { didYouMean } from '../base/suggest.ts';
import { UndefinedError } from './errors.ts';
import type { Key, Value } from './value.ts';

/**
 * What a missing variable or attribute evaluates to. It may be stored and passed on, as `map(...) | select('defined')`
 * needs, but any look inside it throws. Being a Map lets it sit in lists and dicts; it never leaves this layer.
 */
export class Undefined extends Map<Key, Value> {
  /** @param explain Builds the error, which is costly and seldom needed. */
  constructor(readonly explain: () => UndefinedError) {
    super();
  }

  fail(): never {
    throw this.explain();
  }

  override get size(): never {
    return this.fail();
  }
  override get(): never {
    return this.fail();
  }
  override has(): never {
    return this.fail();
  }
  override keys(): never {
    return this.fail();
  }
  override values(): never {
    return this.fail();
  }
  override [Symbol.iterator](): never {
    return this.fail();
  }
}

/** The result of `x if false` without an `else`: undefined, yet it prints as nothing and is false. */
export const NO_ELSE = missing("An inline 'if' was false and has no 'else'");

export function missing(message: string, name = '', candidates: () => Iterable<Key> = () => []): Undefined {
  return new Undefined(() => new UndefinedError(message, { mend: didYouMean(name, Array.from(candidates(), String)) }));
}

export function isUndefined(value: Value): boolean {
  return value instanceof Undefined;
}

export function defined<T extends Value>(value: T): T {
  return value instanceof Undefined ? value.fail() : value;
}

/** Runs `work`, and turns its use of something undefined into a value. Every other exception passes. */
export function orUndefined<T>(work: () => T): T | Undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UndefinedError) return new Undefined(() => error);
    throw error;
  }
}
