import { expect, test } from 'vitest';
import { hostNameLines } from '../../../src/report/live/host-names.ts';

test.each([
  ['w2 w1', 'w1, w2'],
  ['w10 w9 m w8 w12', 'm, w[8:10], w12'],
  ['n08.lan n09.lan n10.lan', 'n[08:10].lan'],
  ['10.0.0.1 10.0.0.2 10.0.0.3 10.0.1.4', '10.0.0.[1:3], 10.0.1.4'],
  [`${'a'.repeat(40)} ${'b'.repeat(40)}`, `${'a'.repeat(40)},\n${'b'.repeat(40)}`],
])('lists %s', (names, expected) => {
  expect(hostNameLines(names.split(' ')).join('\n')).toBe(expected);
});
