import fc from 'fast-check';
import { describe, test } from 'vitest';
import { TARGETS } from './targets.ts';

describe.each(Object.entries(TARGETS))('%s', (_, target) => {
  test.each(Object.entries(target))('%s', (_, { inputs, check }) => {
    fc.assert(fc.property(inputs, check), { seed: 1, numRuns: 50, unbiased: true });
  });
});
