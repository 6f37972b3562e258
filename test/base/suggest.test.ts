import { expect, test } from 'vitest';
import { didYouMean } from '../../src/base/suggest.ts';

const NAMES = ['mode', 'owner', 'group', 'groups', 'directory_mode'];

test.each([
  ['onwer', 'owner'],
  ['MODE', 'mode'],
  ['grouups', 'groups'],
  ['directorymod', 'directory_mode'],
])('%s is near %s', (word, nearest) => {
  expect(didYouMean(word, NAMES)).toBe(`Did you mean '${nearest}'?`);
});

test.each(['validate', 'mo', ''])('%j is near nothing', (word) => {
  expect(didYouMean(word, NAMES)).toBeUndefined();
});
