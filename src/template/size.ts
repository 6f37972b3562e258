import { LazyDict } from './lazy-dict.ts';
import { limit, limitItems, limitText, MAX_TEXT, spendOnItems, VALUE_BYTES } from './limits.ts';
import { Undefined } from './undefined.ts';
import { type Dict, isDict, type Value } from './value.ts';

type Container = Value[] | Dict;

/** About the memory that an empty one takes. */
const LIST_BYTES = 32;
const DICT_BYTES = 200;
/** A smaller one is measured again in less time than it is remembered. */
const WORTH_REMEMBERING = 1024;

/**
 * Measures values as if they were written out. A list that holds another twice takes no more memory, but whatever
 * prints, copies or compares it does the work twice.
 */
class Scale {
  #known: WeakMap<Container, number> | undefined;

  /** @param opens Whether to work out the entries of this dict, and count them. */
  constructor(private readonly opens: (dict: LazyDict) => boolean) {}

  measure(value: Value, depth = 0): number {
    if (typeof value === 'string') return limitText(value.length) + VALUE_BYTES;
    if (!Array.isArray(value) && !isDict(value)) return VALUE_BYTES;
    if (value instanceof Undefined || (value instanceof LazyDict && !this.opens(value))) return VALUE_BYTES;
    const known = this.#known?.get(value);
    if (known !== undefined) return known;
    limit('nesting', depth + 1);
    let size = Array.isArray(value) ? LIST_BYTES : DICT_BYTES;
    for (const item of value.values()) size = limitText(size + this.measure(item, depth + 1));
    if (isDict(value)) for (const key of value.keys()) size = limitText(size + this.measure(key));
    if (size >= WORTH_REMEMBERING) this.#remember(value, size);
    return size;
  }

  /** Items that left are not taken off, so a size that seems too large is measured afresh. */
  add(container: Container, added: readonly Value[]): void {
    const size = added.reduce<number>((total, item) => total + this.measure(item), this.measure(container));
    this.#known?.delete(container);
    this.#remember(container, size <= MAX_TEXT ? size : this.measure(container));
  }

  #remember(container: Container, size: number): void {
    this.#known ??= new WeakMap();
    this.#known.set(container, size);
  }
}

const asBuilt = new Scale(() => false);

/** Checks what a filter, method, function, operator or literal gives. */
export function made<T extends Value>(value: T): T {
  if (Array.isArray(value)) spendOnItems(value.length);
  asBuilt.measure(value);
  return value;
}

/** Checks a list or dict that a method has put these values in. */
export function grown(container: Container, added: readonly Value[]): void {
  limitItems(Array.isArray(container) ? container.length : container.size);
  asBuilt.add(container, added);
}

/** `items.map(make)`, which stops as soon as the list is too large. */
export function gather<Item>(items: readonly Item[], make: (item: Item) => Value): Value[] {
  let size = 0;
  return items.map((item) => {
    const value = make(item);
    size = limitText(size + asBuilt.measure(value));
    return value;
  });
}

/** Checks a value that is about to be gone through whole, lazy dicts and all unless `opens` says otherwise. */
export function whole<T extends Value>(value: T, opens: (dict: LazyDict) => boolean = () => true): T {
  if (typeof value === 'object' && value !== null) new Scale(opens).measure(value);
  return value;
}
