import { LIMITS, type LimitName, pastLimit } from '../base/limits.ts';
import { TemplateError } from './errors.ts';

export const MAX_TEXT = LIMITS.size.most;
/** What each value in a list or dict adds to its size, beside its text. */
export const VALUE_BYTES = 8;
/** What takes how many steps, by its time against one turn of a loop. */
export const STEPS = { item: 1 / 50, call: 5, file: 250 };

export function limit(name: LimitName, amount: number): number {
  if (amount > LIMITS[name].most) throw pastLimit(name, undefined, TemplateError);
  return amount;
}

export const limitItems = (count: number) => limit('items', count);
export const limitText = (length: number) => limit('size', length);

// Rendering is synchronous, so these count for the outermost template and all the variables and files that it uses.
let depth = 0;
let steps = 0;

/** Runs a template, macro or include inside those that are running. */
export function nested<T>(work: () => T): T {
  if (depth === 0) steps = 0;
  limit('recursion', depth + 1);
  depth++;
  try {
    spend(STEPS.call);
    return work();
  } finally {
    depth--;
  }
}

export function spend(count: number): void {
  if (depth === 0) return;
  steps += count;
  limit('steps', steps);
}

export function spendOnItems(count: number): void {
  spend(count * STEPS.item);
}

/** `parts.join(glue)`, refused before it is made. */
export function joined(parts: readonly string[], glue: string): string {
  limitText(parts.reduce((length, part) => length + part.length + glue.length, -glue.length));
  return parts.join(glue);
}

/** A text's characters, which as a list take many times its room. */
export function lettersOf(text: string): string[] {
  limitText(text.length * VALUE_BYTES);
  return [...text];
}

/** `text.match(pattern)` for a global pattern, which stops before it has found too many. */
export function matchesOf(text: string, pattern: RegExp): string[] {
  const found: string[] = [];
  for (const [match] of text.matchAll(pattern)) limitText(found.push(match) * VALUE_BYTES);
  return found;
}

/** `text.split(separator)`, which stops before it has made too many parts. */
export function partsOf(text: string, separator: string): string[] {
  const parts = text.split(separator, MAX_TEXT / VALUE_BYTES + 1);
  limitText(parts.length * VALUE_BYTES);
  return parts;
}
