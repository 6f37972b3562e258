import { type Builtins, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { Random } from '../python/random.ts';
import { asInt, isInt, iterate } from '../python/types.ts';

export const RANDOM_FILTERS: Builtins = {
  random: takes('start? step? seed?', (value, start = null, step = null, seed = null) => {
    const pick = (count: number) => (count > 0 ? new Random(seed).below(count) : fail('There is nothing to pick from'));
    const [first, stride] = [asInt(start ?? 0), asInt(step || 1)];
    if (isInt(value)) return first + stride * pick(Math.ceil((asInt(value) - first) / stride));
    if (start || step) fail("'random' takes start and step only with a number");
    const items = iterate(value);
    return items[pick(items.length)] ?? null;
  }),
  shuffle: takes('seed?', (value, seed = null) => {
    const random = new Random(seed);
    const items = [...iterate(value)];
    for (let last = items.length - 1; last > 0; last--) {
      const other = random.below(last + 1);
      [items[last], items[other]] = [items[other] ?? null, items[last] ?? null];
    }
    return items;
  }),
};
