import { expect, test } from 'vitest';
import { matchesWildcard } from '../../src/base/wildcard.ts';

test.each([
  ['1.30.2-1.1', '1.30.*', true],
  ['1.300', '1.30.*', false],
  ['g++-12', 'g++-1?', true],
  ['ansible_eth1', 'ansible_eth[0-2]', true],
  ['ansible_eth1', 'ansible_eth[!0-2]', false],
  ['a[', 'a[', true],
  ['app-1.log', 'app[_-]?.log', true],
  ['^', '[^a]', true],
  ['b', '[^a]', false],
  ['5', '[9-0]', false],
  ['x', '[9-0x]', true],
  [']', '[]a]', true],
  ['a', '[!]]', true],
  ['[!]', '[!]', true],
  ['😀', '?', true],
  ['abcabd', '*ab?*d', true],
  ['abcab', '*ab?*d', false],
])('%s against %s', (text, pattern, matches) => expect(matchesWildcard(text, pattern)).toBe(matches));

test('many stars, or brackets that are never closed, are no burden', () => {
  expect(matchesWildcard('a'.repeat(200), `${'*a'.repeat(50)}b`)).toBe(false);
  expect(matchesWildcard('a'.repeat(50_000), '*?'.repeat(50_000))).toBe(true);
  expect(matchesWildcard('['.repeat(1e6), '['.repeat(1e6))).toBe(true);
});
