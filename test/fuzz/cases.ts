import fc from 'fast-check';
import type { Target } from './target.ts';

const BATCH = 200;

/** A seed's endless cases, from any one of them on. The target's properties take turns, a batch each. */
export function* casesOf(target: Target, seed: number, from: number) {
  const properties = Object.entries(target);
  for (let batch = Math.floor(from / BATCH); ; batch++) {
    const [title, { inputs, check }] = properties[batch % properties.length];
    for (const [offset, input] of fc.sample(inputs, { seed: seed + batch, numRuns: BATCH, unbiased: true }).entries()) {
      const index = batch * BATCH + offset;
      if (index >= from) yield { index, title, input, check };
    }
  }
}
