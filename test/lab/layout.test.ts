import { expect, test } from 'vitest';
import { layoutOf } from '../../src/lab/layout.ts';

test.each(['/tmp/a b', '/tmp/a,upperdir=b', '/tmp/a:b', '/tmp/%h'])('refuses a cache in %s', (SLIPWAY_LAB) => {
  expect(() => layoutOf({ SLIPWAY_LAB })).toThrow('cannot keep its cache');
});
