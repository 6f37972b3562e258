import type { ByteRange } from '../store.ts';
import { Refusal } from './refusal.ts';

/** The one range that a Range header asks for. HTTP lets a server answer any other header with the whole. */
export function rangeOf(header: string | undefined, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first)) || size === 0) return undefined;
  const start = first ? Number(first) : Math.max(size - Number(last), 0);
  if (start >= size)
    throw new Refusal(416, 'RANGE_INVALID', `The blob has ${size} bytes`, { 'content-range': `bytes */${size}` });
  return { start, end: first && last ? Math.min(Number(last) + 1, size) : size };
}
