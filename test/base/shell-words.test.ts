import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sh, splitWords } from '../../src/base/shell-words.ts';

const words = fc.array(fc.string({ unit: fc.constantFrom(...'ab \t\n\'"\\$`()*?~#;&|<>!{}=-é😀') }), { minLength: 1 });

test('a real shell, and splitWords, read quoted words back', () => {
  const samples = fc.sample(words, { seed: 1, numRuns: 200 });
  const printed = execFileSync('sh', { input: samples.map((each) => sh`printf '%s\\0' ${each}`).join('\n') });
  expect(String(printed).split('\0').slice(0, -1)).toEqual(samples.flat());
  expect(samples.map((each) => splitWords(sh`${each}`))).toEqual(samples);
});

test('sh quotes only what needs it', () => {
  expect(sh`rm ${[]}${['/a/b.c', 'd e', '']} ${7}`).toBe("rm /a/b.c 'd e' '' 7");
});

test.each([
  ['  a \n b ', ['a', 'b']],
  [`a"b c"'d e'f`, ['ab cd ef']],
  [String.raw`"\"\\\$\n" '\' \x`, [String.raw`"\\$\n`, '\\', 'x']],
  ['a #b', ['a', '#b']],
  ['a\u00a0b', ['a\u00a0b']],
  ['', []],
])('splits %j', (line, expected) => {
  expect(splitWords(line)).toEqual(expected);
});

test.each(['"a', "a 'b", 'a\\'])('refuses %j', (line) => {
  expect(() => splitWords(line)).toThrow('A quote is not closed');
});

test('a word of many megabytes is one word', () => {
  const word = 'a'.repeat(12_000_000);
  expect(splitWords(`${word} "${word}"`).map((each) => each === word)).toEqual([true, true]);
});
