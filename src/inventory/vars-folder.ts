import { readdirSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { InputError, messageOf } from '../base/errors.ts';
import type { Vault } from '../base/vault/vault.ts';
import type { Warning } from '../config/config.ts';
import { type DataDict, isDataDict } from '../template/data.ts';
import { loadYamlValues } from '../template/yaml/load.ts';

const EXTENSIONS = ['', '.yml', '.yaml', '.json'];

/** A group_vars or host_vars folder, which need not exist. It is listed once, and each file is read at most once. */
export class VarsFolder {
  readonly #entries: ReadonlySet<string>;
  readonly #loaded = new Map<string, DataDict[]>();

  constructor(
    private readonly path: string,
    private readonly vault?: Vault,
  ) {
    this.#entries = new Set(isFolder(path) ? listFolder(path) : []);
  }

  /** The variables of a group or host, one dict for each file. Only the first entry that bears its name counts. */
  layersOf(name: string): DataDict[] {
    const [entry] = this.#entriesOf(name);
    if (!entry) return [];
    const layers =
      this.#loaded.get(entry) ?? filesAt(join(this.path, entry)).map((file) => loadVariables(file, this.vault));
    this.#loaded.set(entry, layers);
    return layers;
  }

  /** Ansible passes over `all.yml` without a word once there is a folder `all`. */
  get warnings(): Warning[] {
    const names = new Set([...this.#entries].map((entry) => entry.replace(/\.(ya?ml|json)$/, '')));
    return [...names].flatMap((name) => {
      const [read, ...unread] = this.#entriesOf(name);
      return unread.map((entry) => ({
        message: `${join(this.path, entry)} is not read, because ${read} is beside it. Put all its files in one folder, ${name}.`,
      }));
    });
  }

  #entriesOf(name: string): string[] {
    return EXTENSIONS.map((extension) => name + extension).filter((entry) => this.#entries.has(entry));
  }
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The names in a folder that are not hidden, sorted. */
export function listFolder(path: string): string[] {
  try {
    return readdirSync(path)
      .filter((name) => !name.startsWith('.'))
      .sort();
  } catch (cause) {
    throw new InputError(`Cannot list ${path}: ${messageOf(cause)}`, { cause });
  }
}

function filesAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  return listFolder(path)
    .filter((name) => !name.endsWith('~') && (isFolder(join(path, name)) ? [''] : EXTENSIONS).includes(extname(name)))
    .flatMap((name) => filesAt(join(path, name)));
}

function loadVariables(file: string, vault?: Vault): DataDict {
  const data = loadYamlValues(file, vault) ?? new Map();
  if (isDataDict(data)) return data;
  throw new InputError('A file of variables must be a YAML mapping', {
    origin: { file, line: 1 },
    mend: "Write each variable as 'name: value', with no dash before it.",
  });
}
