import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Vault } from '../../base/vault/vault.ts';
import { type DataDict, isDataDict } from '../data.ts';
import { loadYamlValues } from './load.ts';

/** One file of variables, or all those in a folder. */
export function loadVariables(path: string | undefined, vault?: Vault): DataDict {
  if (path === undefined) return new Map();
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const names = readdirSync(path).filter((name) => /^[^.]+(\.(ya?ml|json))?$/.test(name));
    return new Map(names.sort().flatMap((name) => [...loadVariables(join(path, name), vault)]));
  }
  const data = loadYamlValues(path, vault) ?? new Map();
  if (isDataDict(data)) return data;
  throw new InputError('A file of variables must be a dictionary', {
    origin: { file: path, line: 1 },
    mend: 'Write `name: value` lines, with no dashes in front.',
  });
}
