import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { at, InputError, type Origin } from '../base/errors.ts';
import { expandHome } from '../base/paths.ts';
import { readTextFile } from '../base/text-file.ts';
import { type ConfigFile, type Entry, parseConfigFile } from './config-file.ts';
import { SETTINGS, type Setting } from './settings.ts';
import { unusedSettings } from './unused.ts';

export interface Warning {
  readonly message: string;
  readonly origin?: Origin;
}

type Settings = { readonly [Name in keyof typeof SETTINGS]: ReturnType<(typeof SETTINGS)[Name]['fallback']> };

export interface Config extends Settings {
  readonly file?: string;
  readonly warnings: readonly Warning[];
}

export interface Surroundings {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

const SWALLOWED_SETTING = /\n[a-z_]+\s*(=|:\s)/;

/** The settings in force: ANSIBLE_* variables, else the first ansible.cfg found, else the defaults. */
export function loadConfig(surroundings: Surroundings): Config {
  const warnings: Warning[] = [];
  const file = findFile(surroundings, warnings);
  const written = file ? parseConfigFile(readTextFile(file), file) : { sections: [], entries: [] };
  warnings.push(...unusedSettings(written.entries, surroundings.env));
  const values = Object.entries(SETTINGS).map(([name, setting]) => [
    name,
    valueInForce(setting, written, surroundings),
  ]);
  return { ...(Object.fromEntries(values) as Settings), file, warnings };
}

function findFile({ cwd, env }: Surroundings, warnings: Warning[]): string | undefined {
  if (env.ANSIBLE_CONFIG) {
    const named = resolve(cwd, expandHome(env.ANSIBLE_CONFIG, env.HOME));
    const file = existsSync(named) && statSync(named).isDirectory() ? join(named, 'ansible.cfg') : named;
    if (existsSync(file)) return file;
    warnings.push({ message: `ANSIBLE_CONFIG names ${file}, which does not exist.` });
  }
  const local = join(cwd, 'ansible.cfg');
  if (existsSync(local)) {
    if (!isWorldWritable(cwd)) return local;
    warnings.push({
      message:
        "This file is ignored, as anyone can write to its folder. Run 'chmod o-w .', or name it in ANSIBLE_CONFIG.",
      origin: { file: local },
    });
  }
  return [expandHome('~/.ansible.cfg', env.HOME), '/etc/ansible/ansible.cfg'].find(existsSync);
}

function isWorldWritable(folder: string): boolean {
  return (statSync(folder).mode & 0o002) !== 0;
}

function valueInForce(setting: Setting<unknown>, written: ConfigFile, { cwd, env }: Surroundings): unknown {
  const variable = setting.variables.findLast((name) => env[name]);
  if (variable) return setting.read(env[variable] ?? '', { name: variable, base: cwd, cwd, env });

  const entry = setting.keys.map((key) => findEntry(written, key)).findLast((found) => found?.value);
  if (!entry) return setting.fallback(env);
  const { key, value, origin } = entry;
  if (SWALLOWED_SETTING.test(value)) {
    throw new InputError(`The value of ${key} runs on into the indented line below it`, {
      origin,
      mend: 'Start each setting at the same column.',
    });
  }
  return at(origin, () => setting.read(value, { name: key, base: resolve(origin.file, '..'), cwd, env }));
}

/** A section that is present inherits what it lacks from [DEFAULT]. */
function findEntry({ sections, entries }: ConfigFile, name: string): Entry | undefined {
  const [section = '', key] = name.split('.');
  const within = (wanted?: string) => entries.find((entry) => entry.section === wanted && entry.key === key);
  return within(section) ?? (sections.includes(section) ? within('DEFAULT') : undefined);
}
