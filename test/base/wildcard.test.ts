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
])('%s against %s', (text, pattern, matches) => expect(matchesWildcard(text, pattern)).toBe(matches));
