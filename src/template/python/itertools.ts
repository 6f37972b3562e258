import { fail } from '../errors.ts';
import { limitItems } from '../limits.ts';
import type { Value } from '../value.ts';

export function product(lists: readonly Value[][]): Value[][] {
  limitItems(lists.reduce((count, list) => count * list.length, 1));
  return lists.reduce<Value[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

/** Stops at the shortest list, or with a `fill` goes on to the longest. */
export function zip(lists: readonly Value[][], fill?: Value): Value[][] {
  const lengths = lists.map((list) => list.length);
  const length = fill === undefined ? Math.min(...lengths) : Math.max(...lengths);
  return Array.from({ length }, (_, at) => lists.map((list) => (at < list.length ? list[at] : fill) ?? null));
}

/** Every way to pick `size` items: permutations when order matters, else combinations. */
export function selections(items: readonly Value[], size: number, ordered: boolean): Value[][] {
  const rows: Value[][] = [];
  const pick = (row: Value[], rest: readonly Value[]): void => {
    if (row.length === size) limitItems(rows.push(row));
    else if (row.length + rest.length >= size) {
      for (const [at, item] of rest.entries())
        pick([...row, item], ordered ? rest.toSpliced(at, 1) : rest.slice(at + 1));
    }
  };
  pick([], items);
  return rows;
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
