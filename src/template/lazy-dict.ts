import type { Key, Value } from './value.ts';

/** A dict whose values are worked out when first read. Reading one key never lists the others. */
export class LazyDict extends Map<Key, Value> {
  readonly #list: () => Iterable<Key>;
  readonly #compute: (key: Key) => Value | undefined;
  /** Values that were read or set; undefined marks a key that is absent or deleted. */
  readonly #known = new Map<Key, Value | undefined>();
  #order: Set<Key> | undefined;

  constructor(keys: () => Iterable<Key>, get: (key: Key) => Value | undefined) {
    super();
    this.#list = keys;
    this.#compute = get;
  }

  get #keys(): Set<Key> {
    this.#order ??= new Set(this.#list());
    return this.#order;
  }

  override get(key: Key): Value | undefined {
    if (!this.#known.has(key)) this.#known.set(key, this.#compute(key));
    return this.#known.get(key);
  }

  override has(key: Key): boolean {
    return this.#order ? this.#order.has(key) : this.get(key) !== undefined;
  }

  override set(key: Key, value: Value): this {
    this.#keys.add(key);
    this.#known.set(key, value);
    return this;
  }

  override delete(key: Key): boolean {
    this.#known.set(key, undefined);
    return this.#keys.delete(key);
  }

  override clear(): void {
    for (const key of this.#keys) this.delete(key);
  }

  override get size(): number {
    return this.#keys.size;
  }

  override keys(): MapIterator<Key> {
    return this.#keys.values();
  }

  override *values(): MapIterator<Value> {
    for (const [, value] of this.entries()) yield value;
  }

  override *entries(): MapIterator<[Key, Value]> {
    for (const key of this.#keys) {
      const value = this.get(key);
      if (value !== undefined) yield [key, value];
    }
  }

  override [Symbol.iterator](): MapIterator<[Key, Value]> {
    return this.entries();
  }

  override forEach(visit: (value: Value, key: Key, dict: Map<Key, Value>) => void): void {
    for (const [key, value] of this.entries()) visit(value, key, this);
  }
}

/** A dict from the user's files, some of whose entries are still templates. */
export class Unrendered extends LazyDict {
  constructor(keys: () => Iterable<Key>, get: (key: Key) => Value | undefined) {
    super(keys, get);
    // With the keys listed, `'a' in dict` has no need to render a.
    this.keys();
  }
}
