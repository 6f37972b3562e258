import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.ts';
import { type DataDict, originOf, Template } from '../../../src/template/data.ts';
import { repr } from '../../../src/template/python/str.ts';
import type { Value } from '../../../src/template/value.ts';
import { parseYaml } from '../../../src/template/yaml/load.ts';
import { faultOf } from '../scope.ts';

test.each([
  ['', 'None'],
  ['a: |\n  x', "{'a': 'x'}"],
  ['---\n# only a comment\n', 'None'],
  [
    '[yes, Off, y, n, 0755, -010, 089, 1e3, 1:30, 1.30, 2020-01-01]',
    "[True, False, 'y', 'n', 493, -8, '089', '1e3', 90, 1.3, '2020-01-01']",
  ],
  ['[!!str 1, !!int "2", !!float 3, !unsafe "{{ a }}", !unsafe ["{{ b }}"]]', "['1', 2, 3.0, '{{ a }}', ['{{ b }}']]"],
  ['- &a {x: 1}\n- &b {x: 2, y: 2}\n- {<<: [*a, *b], z: 3}', "[{'x': 1}, {'x': 2, 'y': 2}, {'x': 1, 'y': 2, 'z': 3}]"],
  ['a: 1\na: 2\n"{{ k }}": 3', "{'a': 2, '{{ k }}': 3}"],
  ['- a: "x\n  y\nz"\n  b: [\n  1,\n]\n  c: {\n  d: 1\n  }', "[{'a': 'x y z', 'b': [1], 'c': {'d': 1}}]"],
  ['a: "b"# comment', "{'a': 'b'}"],
])('%j', (text, value) => expect(repr(parseYaml(text, 'f.yml') as Value)).toBe(value));

test('values know their lines', () => {
  const data = parseYaml('# comment\na: 1\nb: "{{ a }}"\n', 'f.yml') as DataDict;
  expect(originOf(data, 'a')).toEqual({ file: 'f.yml', line: 2 });
  expect(data.get('b')).toStrictEqual(new Template('{{ a }}', { file: 'f.yml', line: 3 }));
});

const bomb = Array.from({ length: 9 }, (_, n) => `- &a${n + 1} [${Array(9).fill(`*a${n}`)}]`).join('\n');

test.each([
  ['a: 1\nb: {{ x }}', 2, /quotes around a value that starts with \{\{/],
  ['a: 1\nb: {{ x }}/y', 2, /quotes around a value that starts with \{\{/],
  ['a:\n\tb: 1', 2, /spaces/],
  ['a: b: c', 1, /quotes/],
  ['a: 1\nb: "c\nd: e\n', 2, /Close/],
  ['a: !python/object x', 1, /Remove/],
  ['a: *b', 1, /Define/],
  ['a: &a [*a]', 1, /Define/],
  ['a: 1\n---\nb: 2', 2, /Remove/],
  [`- &a0 x\n${bomb}`, 8, /fewer aliases/],
  [`${'['.repeat(300)}${']'.repeat(300)}`, 1, /Flatten/],
])('a fault has a line and a mend, case %#', (text, line, mend) => {
  const fault = faultOf(() => parseYaml(text, 'f.yml'));
  expect(fault).toBeInstanceOf(InputError);
  expect(fault).toMatchObject({ origin: { file: 'f.yml', line }, mend: expect.stringMatching(mend) });
});

test('a flood of stray brackets is refused at its line', () => {
  const read = () => parseYaml(`a:\n  b:\n  ${'}'.repeat(5_000_000)} c:\n`, 'f.yml');
  expect(read).toThrow(expect.objectContaining({ origin: { file: 'f.yml', line: 3 } }));
});

test('a pasted space is found after any indentation', () => {
  const read = () => parseYaml(`a: b\n${' '.repeat(1_000_000)}\u00a0c\n`, 'f.yml');
  expect(read).toThrow(expect.objectContaining({ origin: { file: 'f.yml', line: 2 } }));
});
