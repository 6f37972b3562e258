import { expect, test } from 'vitest';
import { Vault } from '../../src/base/vault/vault.ts';
import { parseConfigFile } from '../../src/config/config-file.ts';
import { Graph } from '../../src/inventory/graph.ts';
import { readIni } from '../../src/inventory/sources/ini.ts';
import { parseExtraVars } from '../../src/playbook/extra-vars.ts';
import { parseYaml, parseYamlValues } from '../../src/template/yaml/load.ts';

function ini(text: string) {
  const graph = new Graph('replace');
  readIni(text, 'hosts', graph);
  return graph;
}

const READERS = {
  yaml: (text) => parseYaml(text, 'a.yml'),
  json: (text) => parseYaml(text, 'a.json'),
  cfg: (text) => parseConfigFile(text, 'ansible.cfg'),
  ini,
};

test.each([
  ['yaml', 'a: 1\nb: false\u00a0', 'U+00A0'],
  ['yaml', 'a: 1\nb:\u00a02', 'U+00A0'],
  ['yaml', 'a: 1\nb\u00a0: 2', 'U+00A0'],
  ['yaml', 'a:\n\u00a0\u00a0b: 2', 'U+00A0'],
  ['yaml', '- a\n-\u00a0b', 'U+00A0'],
  ['yaml', 'a: 1\nb: 2\u202f# two', 'U+202F'],
  ['yaml', 'a: 1\nb\u200b: 2', 'U+200B'],
  ['yaml', 'a: 1\nb: “two words”', 'curly quote'],
  ['yaml', 'a: 1\ndebug: msg=‘hi’', 'curly quote'],
  ['yaml', 'a:\n  – b\n  – c', 'long dash'],
  ['yaml', '- a: 1\n\tb: 2', 'not tabs'],
  ['yaml', '\n```yaml\na: 1\n```', 'Markdown'],
  ['json', '{\n\u00a0"a": 1}', 'U+00A0'],
  ['json', '{"b": 1,\n"a":\u00a0"x"}', 'U+00A0'],
  ['json', '{\n“a”: 1}', 'curly quote'],
  ['json', '{\n// ours\n"a": 1}', 'no comments'],
  ['cfg', '[defaults]\nremote_user = “ops”', 'curly quote'],
  ['cfg', '[defaults]\nforks\u200b = 5', 'U+200B'],
  ['ini', '[a]\nn1\u200b', 'U+200B'],
  ['ini', '[a]\nn1 a=1\u00a0b=2', 'U+00A0'],
  ['ini', '[a]\nn1 a=“x”', 'curly quote'],
  ['ini', '[all:vars]\na = ‘x’', 'curly quote'],
])('%s: %j is refused at line 2', (kind, text, cause) => {
  let told = 'nothing';
  try {
    READERS[kind](text);
  } catch ({ origin, message, mend }) {
    told = `${origin.line}: ${message} ${mend}`;
  }
  expect(told).toMatch(/^2: /);
  expect(told).toContain(cause);
});

test('so is a value of -e', () => {
  expect(() => parseExtraVars(['v=“1.30”'], '/', new Vault())).toThrow('curly quote');
});

test.each([
  ['a: "“x”\u00a0"', '“x”\u00a0'],
  ['a: |\n  “x”\u200b\n  – y\n', '“x”\u200b\n– y\n'],
  ['a: it’s 10\u00a0km – or “so” # \u200b', 'it’s 10\u00a0km – or “so”'],
  ['a: 👨\u200d🔬', '👨\u200d🔬'],
])('%j is text', (text, value) => {
  expect(READERS.yaml(text)).toEqual(new Map([['a', value]]));
});

test('so are quoted values in INI, paths in JSON, and whatever a host gives', () => {
  expect(ini('n1 a="“x”" # \u200b').hosts.get('n1').variables.get('a')).toBe('“x”');
  expect(READERS.json('{"a": "x //y /*"}')).toEqual(new Map([['a', 'x //y /*']]));
  expect(parseYamlValues('“x”\u00a0', '')).toEqual(['“x”\u00a0']);
});

test('a comment that INI takes into a value is warned of', () => {
  const { all, warnings } = ini('[all:vars]\na=ops # ours\nb=1 # ours\nc="x # y"\nd=x#y');
  expect([...all.variables.values()]).toEqual(['ops # ours', 1, 'x # y', 'x#y']);
  expect(warnings).toEqual([{ message: expect.stringContaining('value of a'), origin: { file: 'hosts', line: 2 } }]);
});
