import type { Origin } from '../base/errors.ts';
import type { Paint } from './palette.ts';
import { place } from './source.ts';
import { safeLines } from './text.ts';

/** Words each warning once: for a repeat it gives no lines. */
export function warningsOnce(paint: Paint): (warning: { message: string; origin?: Origin }) => string[] {
  const seen = new Set<string>();
  return ({ message, origin }) => {
    const text = `[WARNING]: ${message.trimEnd()}${origin ? ` (${place(origin)})` : ''}`;
    if (seen.has(text)) return [];
    seen.add(text);
    return safeLines(text).map((line) => paint('yellow', line));
  };
}
