import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { findLocalFile } from '../../content/local-file.ts';
import { type Data, type DataDict, isDataDict, Template } from '../../template/data.ts';
import { compileRegex } from '../../template/python/regex.ts';
import type { Value } from '../../template/value.ts';
import { loadVariables } from '../../template/yaml/variables-file.ts';
import { defineModule, type ParametersOf } from '../module.ts';
import { choice, flag, integer, list, text } from '../types.ts';

const parameters = () => ({
  file: text().optional().describe('A file of variables, looked for in `vars/` first.'),
  dir: text().optional().describe('A folder of them instead, read in the order of their names.'),
  name: text().optional().describe('Put them all in one dictionary of this name.'),
  depth: integer().default(0).describe('How many levels of `dir` to read; 0 for all.'),
  files_matching: text().optional().describe('Read only the files whose names match this regular expression.'),
  ignore_files: list(text()).default([]).describe('Leave out the files whose names end in a match of one of these.'),
  extensions: list(text()).default(['yaml', 'yml', 'json']).describe('The endings of the files in `dir`.'),
  ignore_unknown_extensions: flag().default(false).describe('Leave out files with another ending, rather than fail.'),
  hash_behaviour: choice('replace', 'merge')
    .default('replace')
    .describe('Whether a dictionary is merged into one that is there.'),
});

export const includeVars = defineModule({
  name: 'include_vars',
  summary: "Reads variables from the controller's files while the play runs.",
  freeForm: 'file',
  onlyReads: true,
  factsAre: 'included',
  parameters,

  async run(given, { scope, fleet }) {
    const { file, dir, name, hash_behaviour } = given;
    if ((file === undefined) === (dir === undefined)) throw new InputError('include_vars takes either `file` or `dir`');
    const path = findLocalFile((file ?? dir ?? '').trim(), 'vars', scope);
    const files = file === undefined ? filesIn(path, 1, given) : [path];
    const read: DataDict = new Map(files.flatMap((each) => [...loadVariables(each, scope.vault)]));
    const variables: DataDict = name === undefined ? read : new Map([[name, read]]);
    const over = ([key, data]: [unknown, Data]) => [String(key), merged(scope.get(String(key)), data)] as const;
    fleet.includeVariables(hash_behaviour === 'merge' ? new Map([...variables].map(over)) : variables);
    return {
      ansible_included_var_files: files,
      ansible_facts: new Map([...variables].map(([key, data]) => [key, asWritten(data)])),
    };
  },
});

function filesIn(folder: string, level: number, given: ParametersOf<typeof parameters>): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((one, other) => (one.name < other.name ? -1 : 1));
  const files = entries.filter((entry) => !entry.isDirectory() && isWanted(entry.name, folder, given));
  const folders = given.depth === level ? [] : entries.filter((entry) => entry.isDirectory());
  return [
    ...files.map(({ name }) => join(folder, name)),
    ...folders.flatMap(({ name }) => filesIn(join(folder, name), level + 1, given)),
  ];
}

function isWanted(name: string, folder: string, given: ParametersOf<typeof parameters>): boolean {
  if (given.files_matching !== undefined && !compileRegex(given.files_matching).test(name)) return false;
  if (given.ignore_files.some((pattern) => compileRegex(`${pattern}$`).test(name))) return false;
  const isKnown = given.extensions.includes(extname(name).slice(1));
  if (isKnown || given.ignore_unknown_extensions) return isKnown;
  throw new InputError(`${join(folder, name)} does not end in one of: ${given.extensions.join(', ')}`, {
    mend: 'Set `ignore_unknown_extensions: true`.',
  });
}

function merged(old: Data | undefined, data: Data): Data {
  if (!isDataDict(old) || !isDataDict(data)) return data;
  return new Map([...old, ...[...data].map(([key, item]) => [key, merged(old.get(key), item)] as const)]);
}

function asWritten(data: Data): Value {
  if (data instanceof Template) return data.source;
  if (Array.isArray(data)) return data.map(asWritten);
  return isDataDict(data) ? new Map([...data].map(([key, item]) => [key, asWritten(item)])) : data;
}
