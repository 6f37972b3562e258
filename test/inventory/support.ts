import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadConfig } from '../../src/config/config.ts';
import { loadInventory } from '../../src/inventory/load.ts';
import { scratch } from '../support/scratch.ts';

/** Each folder in here is a project, and each file is what ansible-core 2.14 says of them. */
export const fixture = (name) => join(fileURLToPath(new URL('fixtures', import.meta.url)), name);

export const recorded = (name) => readFileSync(fixture(name), 'utf8');

export function loadFrom(cwd, sources = ['hosts'], env = {}) {
  return loadInventory(sources, { cwd, config: loadConfig({ cwd, env: { HOME: cwd, ...env } }) });
}

export const loadText = (hosts, others = {}) => loadFrom(scratch({ hosts, ...others }));
