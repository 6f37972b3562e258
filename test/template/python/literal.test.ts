import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dumps, loads } from '../../../src/template/python/json.ts';
import { parseLiteral } from '../../../src/template/python/literal.ts';
import { repr } from '../../../src/template/python/str.ts';
import type { Value } from '../../../src/template/value.ts';
import { dumpYaml } from '../../../src/template/yaml/dump.ts';
import { parseYamlValues } from '../../../src/template/yaml/load.ts';

test.each([
  ['22', 22],
  ['-0x10', -16],
  ['True', true],
  ["'a' 'b'", 'ab'],
  ['(1)', 1],
  ['(1,)', [1]],
  ['1, 2', [1, 2]],
  ["[None, r'\\d',]", [null, '\\d']],
])('%s is a literal', (text, value) => expect(parseLiteral(text)).toEqual(value));

test.each(['', 'true', '0755', '10.0.0.1', '1.2.3', 'Trueish', '[a]', '[1', '1 + 1'])('%j is not', (text) => {
  expect(parseLiteral(text)).toBeUndefined();
});

const yamlOptions = {
  indent: 2,
  width: 20,
  sortKeys: false,
  flow: null,
  style: '',
  explicitStart: false,
  explicitEnd: false,
} as const;

test.each<[string, (value: Value) => Value | undefined]>([
  ['repr', (value) => parseLiteral(repr(value))],
  ['JSON', (value) => loads(dumps(value))],
  ['YAML', (value) => parseYamlValues(dumpYaml(value, yamlOptions), 'f.yml')[0]],
])('what %s writes reads back the same', (_, roundTrip) => {
  const property = fc.property(fc.jsonValue({ maxDepth: 3 }), (json) => {
    const value = loads(JSON.stringify(json));
    expect(repr(roundTrip(value) ?? null)).toBe(repr(value));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
