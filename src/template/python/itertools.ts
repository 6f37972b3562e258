import { fail } from '../errors.ts';
import { limitItems, limitText, VALUE_BYTES } from '../limits.ts';
import type { Value } from '../value.ts';

export function product(lists: readonly Value[][]): Value[][] {
  const count = lists.reduce((total, list) => total * list.length, 1);
  return Array.from({ length: limitRows(count, lists.length) }, (_, index) => {
    let stride = count;
    return lists.map((list) => {
      stride /= list.length;
      return list[Math.floor(index / stride) % list.length] ?? null;
    });
  });
}

function limitRows(count: number, width: number): number {
  limitText(limitItems(count) * width * VALUE_BYTES);
  return count;
}

/** Stops at the shortest list, or with a `fill` goes on to the longest. */
export function zip(lists: readonly Value[][], fill?: Value): Value[][] {
  const lengths = lists.map((list) => list.length);
  const length = fill === undefined ? Math.min(...lengths) : Math.max(...lengths);
  limitText(length * lists.length * VALUE_BYTES);
  return Array.from({ length }, (_, at) => lists.map((list) => (at < list.length ? list[at] : fill) ?? null));
}

/** Every way to pick `size` items: permutations when order matters, else combinations. */
export function selections(items: readonly Value[], size: number, ordered: boolean): Value[][] {
  if (size < 0 || size > items.length) return [];
  limitRows(countSelections(items.length, size, ordered), size);
  const rows: Value[][] = [];
  const picked = new Set<number>();
  const pick = (first: number): void => {
    if (picked.size === size) {
      rows.push(Array.from(picked, (at) => items[at] ?? null));
      return;
    }
    const end = ordered ? items.length : items.length - (size - picked.size) + 1;
    for (let at = first; at < end; at++) {
      if (picked.has(at)) continue;
      picked.add(at);
      pick(ordered ? 0 : at + 1);
      picked.delete(at);
    }
  };
  pick(0);
  return rows;
}

function countSelections(total: number, size: number, ordered: boolean): number {
  const factors = ordered ? size : Math.min(size, total - size);
  let count = 1;
  for (let index = 0; index < factors; index++) count = (count * (total - index)) / (ordered ? 1 : index + 1);
  return count;
}

export function flatten(items: readonly Value[], levels: number, skipNulls = false): Value[] {
  return items.flatMap((item) => {
    if (skipNulls && (item === null || item === 'None' || item === 'null')) return [];
    return Array.isArray(item) && levels > 0 ? flatten(item, levels - 1, skipNulls) : [item];
  });
}

export function range(start: number, stop: number, step: number): number[] {
  if (step === 0) fail('The step of a range cannot be zero');
  return Array.from({ length: limitItems(Math.ceil((stop - start) / step)) }, (_, index) => start + index * step);
}
