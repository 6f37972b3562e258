import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { expandHome } from '../../base/paths.ts';
import { type Data, type DataDict, isDataDict, Template } from '../../template/data.ts';
import { Encrypted } from '../../template/encrypted.ts';
import { str } from '../../template/python/str.ts';
import type { Loop } from '../tree.ts';

/** Stands for a part of a name that only a host can tell. No path holds it. */
export const ANY = '\0';
const DEEPEST = 8;
const MOST_NAMES = 200;

/** Works out the names that a template may give from the user's files alone. It evaluates nothing, so no lookup runs. */
export class Names {
  /** @param variables Strongest first. */
  constructor(private readonly variables: readonly DataDict[]) {}

  /** For each item of a loop, the names that `data` may give. */
  over(loop: Loop | undefined, data: Data): string[] {
    if (!loop) return this.of(data);
    const names = this.itemsOf(loop).flatMap((item) =>
      new Names([new Map([[loop.variable, item]]), ...this.variables]).of(data),
    );
    return [...new Set(names)];
  }

  /** The data that a template such as `{{ a.b }}` stands for; other data stands for itself. */
  follow(data: Data | undefined, depth = 0): Data | undefined {
    if (!(data instanceof Template)) return data;
    const path = /^\{\{\s*([\w.]+)\s*\}\}$/.exec(data.source.trim())?.[1];
    return path === undefined ? data : depth < DEEPEST ? this.lookUp(path, depth + 1) : undefined;
  }

  private of(data: Data | undefined, depth = 0): string[] {
    if (data === undefined || data instanceof Encrypted || depth > DEEPEST) return [ANY];
    if (Array.isArray(data) || isDataDict(data)) return [ANY];
    if (!(data instanceof Template)) return [str(data)];
    if (data.source.includes('{%')) return [ANY];
    return data.source
      .trim()
      .split(/\{\{(.*?)\}\}/s)
      .map((part, index) => (index % 2 === 0 ? [part] : this.ofExpression(part.trim(), depth + 1)))
      .reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)).slice(0, MOST_NAMES));
  }

  private ofExpression(expression: string, depth: number): string[] {
    const search = /^lookup\(\s*['"][\w.]*first_found['"]\s*,\s*([\w.]+)\s*\)$/.exec(expression)?.[1];
    const choices = search ? this.searched(this.lookUp(search, depth)) : [this.lookUp(expression, depth)];
    return choices.flatMap((choice) => this.of(choice, depth));
  }

  private lookUp(path: string, depth: number): Data | undefined {
    const [name = '', ...keys] = path.split('.');
    const start = this.follow(this.variables.find((dict) => dict.has(name))?.get(name), depth);
    return keys.reduce((data, key) => (isDataDict(data) ? this.follow(data.get(key), depth) : undefined), start);
  }

  private itemsOf({ lookup, items }: Loop): Data[] {
    if (lookup === 'first_found') return this.searched(items);
    const list = this.follow(items);
    if (!Array.isArray(list) || !['items', 'list', undefined].includes(lookup)) return [ANY];
    return list.flatMap((item: Data) => this.follow(item) ?? ANY);
  }

  /** The names that `first_found` tries. */
  private searched(terms: Data | undefined, depth = 0): Data[] {
    const data = depth < DEEPEST ? this.follow(terms) : undefined;
    if (Array.isArray(data)) return data.flatMap((term: Data) => this.searched(term, depth + 1));
    if (!isDataDict(data)) return [data ?? ANY];
    const listed = (key: string) => this.searched(data.get(key), depth + 1).flatMap((each) => this.of(each));
    const folders = data.has('paths') ? listed('paths') : ['.'];
    return folders.flatMap((folder) => listed('files').map((file) => join(folder, file)));
  }
}

/** What has this name in the nearest folder that has any. A name that is all unknown matches nothing. */
export function matching(name: string, folders: readonly string[], kind: 'isFile' | 'isDirectory'): string[] {
  if (basename(name).replaceAll(ANY, '') === '') return [];
  for (const folder of folders) {
    const paths = expand(resolve(folder, expandHome(name))).filter((path) => statOf(path)?.[kind]());
    if (paths.length > 0) return paths;
  }
  return [];
}

function expand(pattern: string): string[] {
  if (!pattern.includes(ANY)) return [pattern];
  const parts = basename(pattern).split(ANY);
  const wanted = new RegExp(`^${parts.map((part) => part.replace(/\W/g, '\\$&')).join('.*')}$`);
  return expand(dirname(pattern)).flatMap((folder) => entriesOf(folder).filter((path) => wanted.test(basename(path))));
}

/** The paths in a folder. One that cannot be listed has none: the run says so if it matters. */
export function entriesOf(folder: string): string[] {
  try {
    const names = statOf(folder)?.isDirectory() ? readdirSync(folder).sort() : [];
    return names.filter((name) => !name.startsWith('.')).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

export function statOf(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
