import { expect, test, vi } from 'vitest';
import { LazyDict } from '../../src/template/lazy-dict.ts';

test('reading a key computes it once and lists nothing', () => {
  const [keys, get] = [vi.fn(() => ['a']), vi.fn((key) => (key === 'a' ? 1 : undefined))];
  const dict = new LazyDict(keys, get);
  expect([dict.get('a'), dict.has('a'), dict.has('b')]).toEqual([1, true, false]);
  expect(get).toHaveBeenCalledTimes(2);
  expect(keys).not.toHaveBeenCalled();
});

test('it changes as a Map does', () => {
  const dict = new LazyDict(() => ['a', 'b'], String);
  dict.set('c', 3).delete('a');
  expect(Object.fromEntries(dict)).toEqual({ b: 'b', c: 3 });
  expect([dict.size, dict.has('a')]).toEqual([2, false]);
});
