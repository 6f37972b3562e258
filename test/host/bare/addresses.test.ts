import { expect, test } from 'vitest';
import { MadeUpAddresses } from '../../../src/host/bare/addresses.ts';

const names = Array.from({ length: 5000 }, (_, index) => `worker${index}`);
const addressesFor = (order: string[]) => {
  const addresses = new MadeUpAddresses(order, []);
  return names.map((name) => addresses.of(name));
};

test('a fleet gets distinct addresses, whatever its order', () => {
  expect(new Set(addressesFor(names)).size).toBe(names.length);
  expect(addressesFor(names.toReversed())).toEqual(addressesFor(names));
});

test('a stated address is not given out', () => {
  const usual = new MadeUpAddresses(['a'], []).of('a');
  expect(new MadeUpAddresses(['a'], [usual]).of('a')).not.toBe(usual);
});
