import truncate from 'cli-truncate';
import stringWidth from 'string-width';
import type { Paint } from '../palette.ts';
import { safeLine } from '../text.ts';

/** All that a frame depends on, besides the run. */
export interface Canvas {
  readonly columns: number;
  readonly now: number;
  readonly spinner: string;
  readonly paint: Paint;
}

export function clip(line: string, columns: number): string {
  let cut = line;
  // cli-truncate keeps a wide character that straddles the limit.
  for (let limit = columns; stringWidth(cut) > columns; limit--) cut = truncate(line, limit);
  return cut;
}

/** Foreign text in exactly `width` columns. */
export function cell(text: string, width: number): string {
  const cut = clip(safeLine(text), width);
  return cut + ' '.repeat(Math.max(0, width - stringWidth(cut)));
}

export function widest(texts: readonly string[], limit: number): number {
  const width = texts.reduce((most, text) => Math.max(most, stringWidth(safeLine(text))), 0);
  return Math.min(width, Math.floor(limit));
}

export function bar(fraction: number, { columns, paint }: Canvas): string {
  const width = Math.min(20, Math.floor(columns / 7));
  const full = Math.floor(Math.min(1, fraction) * width);
  return paint('cyan', '━'.repeat(full)) + paint('dim', '─'.repeat(width - full));
}
