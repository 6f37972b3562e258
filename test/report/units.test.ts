import { expect, test } from 'vitest';
import { duration, size } from '../../src/report/units.ts';

test('words durations', () => {
  expect([40, 9949, 9950, 59_600, 3_725_000].map(duration)).toEqual(['0.0s', '9.9s', '10s', '1m 00s', '1h 02m']);
});

test('words sizes', () => {
  expect([999, 999_999, 36e6, 1.5e9].map(size)).toEqual(['999 B', '999 kB', '36.0 MB', '1.50 GB']);
});
