import { Subnet } from '../subnet.ts';

const MOST_RANGES = 16;

/** A few ranges that hold all the given ones. While there are too many, the narrowest are widened. */
export function fewRanges(ranges: readonly Subnet[]): Subnet[] {
  let few = [...ranges].sort((one, other) => one.first - other.first || one.prefix - other.prefix);
  for (let longest = 32; ; longest--) {
    const kept: Subnet[] = [];
    for (const { first, prefix } of few) {
      const range = new Subnet(first, Math.min(prefix, longest));
      if (!kept.at(-1)?.contains(range)) kept.push(range);
    }
    if (kept.length <= MOST_RANGES) return kept;
    few = kept;
  }
}
