import { expect, test } from 'vitest';
import { shownUrl } from '../../../src/base/url.ts';

test.each([
  ['https://me:pw@host/a?token=1', 'https://host/a'],
  ['https://token@host/a', 'https://host/a'],
  ['https://me:p/w@host/a', 'https://host/a'],
  ['https://me:p@w@host/a', 'https://host/a'],
  ['me:pw@host/a', 'host/a'],
  ['https://host:8443/@scope/a', 'https://host:8443/@scope/a'],
  ['https://me:pw@host/@scope/a', 'https://host/@scope/a'],
])('%s is shown as %s', (url, shown) => expect(shownUrl(url)).toBe(shown));
