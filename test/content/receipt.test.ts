import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatReceipt, parseReceipt } from '../../src/content/receipt.ts';

test('version 1 is read and written whole', () => {
  const text = readFileSync(new URL('fixtures/receipt-1.json', import.meta.url), 'utf8');
  expect(JSON.parse(formatReceipt(parseReceipt(text, 'a.json')))).toEqual(JSON.parse(text));
});

test('a later version is refused', () => {
  expect(() => parseReceipt('{"version": 2}', 'a.json')).toThrow('from a later Slipway');
});
