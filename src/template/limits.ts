import { fail } from './errors.ts';

/** Macros, includes, recursive loops and templates that are open inside one another. */
export const MAX_DEPTH = 100;
/** Items in a list that a template generates, as `range()` and `product` do. */
const MAX_ITEMS = 1_000_000;
/** Characters in a template's output, or in a string that it builds. */
export const MAX_TEXT = 64 * 1024 * 1024;

export function limitItems(count: number): number {
  return count > MAX_ITEMS ? fail(`A template may generate at most ${MAX_ITEMS} items, not ${count}`) : count;
}

export function limitText(length: number): number {
  return length > MAX_TEXT ? fail(`A template may produce at most ${MAX_TEXT} characters`) : length;
}
