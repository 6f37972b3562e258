import { resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { refuseLookAlikes, withoutQuoted } from '../base/look-alikes.ts';
import { expandHome } from '../base/paths.ts';
import type { Vault } from '../base/vault/vault.ts';
import { type DataDict, isDataDict, trust } from '../template/data.ts';
import { parseYaml } from '../template/yaml/load.ts';
import { loadVariables } from '../template/yaml/variables-file.ts';
import { parseKeyValues } from './key-value.ts';

/** The values of -e, of which later ones win. */
export function parseExtraVars(values: readonly string[], cwd: string, vault: Vault): DataDict {
  return new Map(values.flatMap((value) => [...parseOne(value.trim(), cwd, vault)]));
}

function parseOne(text: string, cwd: string, vault: Vault): DataDict {
  if (text.startsWith('@')) return loadVariables(resolve(cwd, expandHome(text.slice(1))), vault);
  const data = /^[{[]/.test(text) ? parseYaml(text, '--extra-vars') : pairsIn(text);
  if (isDataDict(data)) return data;
  // The value is not repeated, as it may be a password.
  throw new InputError('A value of --extra-vars is neither key=value, a dictionary, nor @FILE', {
    mend: `Put @ before a file's name, and quotes around a value with spaces: -e 'motd="two words"'.`,
  });
}

function pairsIn(text: string): DataDict | undefined {
  refuseLookAlikes(withoutQuoted(text), { file: '--extra-vars' });
  const { pairs, rest } = parseKeyValues(text, () => true);
  return rest.trim() === '' ? new Map([...pairs].map(([name, value]) => [name, trust(value)])) : undefined;
}
