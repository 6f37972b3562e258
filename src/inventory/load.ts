import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { expandHome } from '../base/paths.ts';
import { didYouMean } from '../base/suggest.ts';
import { readBytes, readText } from '../base/text-file.ts';
import type { Vault } from '../base/vault/vault.ts';
import type { Config } from '../config/config.ts';
import type { Data } from '../template/data.ts';
import { keepValuesSecret } from '../template/encrypted.ts';
import { compileRegex } from '../template/python/regex.ts';
import { loadYamlValues } from '../template/yaml/load.ts';
import { Graph } from './graph.ts';
import { Inventory } from './inventory.ts';
import { expandHosts } from './sources/host-range.ts';
import { readIni } from './sources/ini.ts';
import { readScript } from './sources/script.ts';
import { readTree } from './sources/tree.ts';
import { isFolder, listFolder } from './vars-folder.ts';

interface Options {
  readonly cwd: string;
  readonly config: Config;
  readonly vault?: Vault;
}

const NOT_SOURCES = ['group_vars', 'host_vars', 'vars_plugins'];
const YAML_START = /^(---|%YAML|\{|- |[^\s=]*[^\s=:]\s*:(\s|$))/;

/** @param sources Files, folders, programs, or lists of hosts such as `a,b,`. Where they disagree, a later one wins. */
export async function loadInventory(sources: readonly string[], options: Options): Promise<Inventory> {
  const graph = new Graph(options.config.hashBehaviour);
  const folders: string[] = [];
  for (const source of sources) {
    const path = resolve(options.cwd, expandHome(source));
    if (existsSync(path)) {
      for (const file of filesOf(path, options.config)) await readFile(file, options, graph);
      folders.push(isFolder(path) ? path : dirname(path));
    } else if (source.includes(',')) readHostList(source, graph);
    else throw missing(source, path);
  }
  graph.settle();
  for (const name of graph.groups.keys()) {
    if (graph.hosts.has(name)) graph.warnings.push({ message: `'${name}' is the name of both a host and a group.` });
  }
  return new Inventory(graph, folders, options.vault);
}

function filesOf(path: string, config: Config): string[] {
  if (!isFolder(path)) return [path];
  const isIgnored = (name: string) =>
    NOT_SOURCES.includes(name) ||
    config.inventoryIgnoreExtensions.some((ending) => name.endsWith(ending)) ||
    config.inventoryIgnorePatterns.some((pattern) => name.search(compileRegex(pattern)) >= 0);
  return listFolder(path).flatMap((name) => (isIgnored(name) ? [] : filesOf(join(path, name), config)));
}

/** The content tells the format, because people keep YAML in `hosts` and INI in `hosts.yml`. */
async function readFile(file: string, { cwd, vault }: Options, graph: Graph): Promise<void> {
  if (isProgram(file)) return readScript(file, cwd, graph);
  if (file.endsWith('.toml')) {
    throw new InputError('Slipway does not read TOML inventories', {
      origin: { file },
      mend: "Convert it with 'ansible-inventory --list --yaml --export'.",
    });
  }
  const { text, wasEncrypted } = readText(file, vault);
  const firstLine = /^[ \t]*([^\s#;].*)/m.exec(text)?.[1] ?? '';
  const isBrokenYaml = /\.(ya?ml|json)$/.test(file) && !/^[\w[]/.test(firstLine);
  if (YAML_START.test(firstLine) || isBrokenYaml) return readTree(loadYamlValues(file, vault), file, graph);
  readIni(text, file, graph);
  if (vault && wasEncrypted) keepValuesSecret(valuesIn(graph, file), vault);
}

function valuesIn({ hosts, groups }: Graph, file: string): Data {
  const own = [...hosts.values()].filter(({ source }) => source === file);
  return [...own, ...groups.values()].map(({ variables }) => variables);
}

/** The mode alone proves nothing: on a drive shared with Windows, every file is executable. */
function isProgram(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || !(stats.mode & 0o111)) return false;
  const bytes = readBytes(file);
  const machOMagic = '\xcf\xfa\xed\xfe';
  return ['#!', '\x7fELF', machOMagic].some((magic) => bytes.toString('latin1', 0, magic.length) === magic);
}

function readHostList(list: string, graph: Graph): void {
  for (const entry of list.split(',').flatMap((each) => each.trim() || [])) {
    const { names, port } = expandHosts(entry);
    for (const name of names) graph.join(graph.host(name, undefined, port), graph.ungrouped);
  }
}

function missing(source: string, path: string): InputError {
  const neighbours = isFolder(dirname(path)) ? listFolder(dirname(path)) : [];
  return new InputError(`There is no inventory at ${path}`, {
    mend:
      didYouMean(basename(path), neighbours) ??
      (source.includes('/') ? 'Check the path.' : `To name a host and not a file, add a comma: -i ${source},`),
  });
}
