import { expect, test } from 'vitest';
import { fixture, loadFrom, loadText, recorded } from './support.ts';

const inventory = await loadFrom(fixture('cluster'));

test.each(JSON.parse(recorded('patterns.json')))('%j matches as in Ansible', (pattern, hosts) => {
  expect(inventory.match(pattern).hosts.join(' ')).toBe(hosts);
});

test.each([
  ['nope,cp1', ['nope']],
  ['all:!nope:&x*', ['nope', 'x*']],
  ['empty', []],
  ['nope[0]', ['nope[0]']],
])('%s reports %j as unmatched', (pattern, unmatched) => {
  expect(inventory.match(pattern).unmatched).toEqual(unmatched);
});

test.each(['masters[3]', 'masters[-4]', ''])('%j matches no host', (pattern) => {
  expect(inventory.match(pattern).hosts).toEqual([]);
});

test('a bad regular expression is named', () => {
  expect(() => inventory.match('~cp(')).toThrow("'~cp(' is not a valid host pattern");
});

test('a declared localhost answers to its other names', async () => {
  expect((await loadText('localhost')).match('127.0.0.1').hosts).toEqual(['localhost']);
});

test('a huge pattern is matched or refused', () => {
  expect(inventory.match('a'.repeat(12_000_000)).hosts).toEqual([]);
  expect(inventory.match('*?'.repeat(50_000)).hosts).toEqual([]);
  expect(inventory.match(`cp1:${'['.repeat(100_000)}`).hosts).toEqual(['cp1']);
  expect(() => inventory.match(`~${'x'.repeat(100_000)}`)).toThrow('too large');
});

test.each(['[a-', '(?#'])('a regular expression that leaves many of %s open is refused', (piece) => {
  expect(() => inventory.match(`cp1,~${piece.repeat(50_000)}`)).toThrow('Cannot use the regular expression');
});

test('a comment in a regular expression may hold a lone bracket', () => {
  expect(inventory.match('all,&~(?x)cp # [\n\\x31(?#one)').hosts).toEqual(['cp1']);
});
