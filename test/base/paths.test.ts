import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cachePath, expandHome, packagePath } from '../../src/base/paths.ts';

test.each([
  ['~', '/h$&'],
  ['~/a', '/h$&/a'],
  ['~a', '~a'],
  ['a/~', 'a/~'],
])('expands %s', (path, expanded) => {
  expect(expandHome(path, '/h$&')).toBe(expanded);
});

test("the cache's own variable outranks XDG's", () => {
  expect(cachePath({ XDG_CACHE_HOME: '/x', SLIPWAY_CACHE: '' }, 'a')).toBe('/x/slipway/a');
  expect(cachePath({ XDG_CACHE_HOME: '/x', SLIPWAY_CACHE: '/s' }, 'a')).toBe('/s/a');
});

test("finds the package's files", () => {
  expect(existsSync(packagePath('bin', 'slipway.js'))).toBe(true);
});
