import { decodeLoosely } from '../../base/encoding.ts';
import { readPlain } from '../../base/text-file.ts';
import { allowOptions } from '../builtin.ts';
import { fail } from '../errors.ts';
import { toBool } from '../filters/choice.ts';
import { compileRegex, escapeRegex } from '../python/regex.ts';
import { str } from '../python/str.ts';
import type { Scope } from '../scope.ts';
import type { Dict, Value } from '../value.ts';
import { requireFile } from './files.ts';
import { type Lookup, type Lookups, splitSettings } from './lookup.ts';

/** A lookup of keys in a file, whose options may also be written in each term. */
function keyed(
  name: string,
  usualFile: string,
  own: string[],
  find: (key: string, text: string, settings: Dict) => Value[],
): Lookup {
  const options = ['file', 'default', ...own];
  const one = (term: Value, given: Dict, scope: Scope) => {
    const { words, settings } = splitSettings(str(term));
    allowOptions(name, settings, options);
    const all = new Map([...given, ...settings]);
    const { bytes, wasEncrypted } = readPlain(requireFile(all.get('file') ?? usualFile, 'files', scope), scope.vault);
    const found = find(words.join(' '), decodeLoosely(bytes).replace(/\r\n?/g, '\n'), all);
    if (wasEncrypted) for (const value of found) scope.vault?.keepSecret(str(value));
    return found;
  };
  return { options, run: (terms, given, scope) => terms.flatMap((term) => one(term, given, scope)) };
}

/** Each section's settings. Those before any heading are under ''. */
function sectionsOf(text: string): Map<string, [string, string][]> {
  let current: [string, string][] = [];
  const sections = new Map([['', current]]);
  for (const line of text.split('\n').filter((each) => !/^\s*([#;]|$)/.test(each))) {
    const title = /^\s*\[(.+)\]/.exec(line)?.[1];
    const [, key = '', value = ''] = /^([^=:]*)[=:]?(.*)$/.exec(line) ?? [];
    const last = current.at(-1);
    if (title) {
      current = sections.get(title) ?? [];
      sections.set(title, current);
    } else if (last && /^\s/.test(line) && !/[=:]/.test(line)) last[1] += `\n${line.trim()}`;
    else current.push([key.trim(), value.trim()]);
  }
  return sections;
}

function inIni(key: string, text: string, settings: Dict): Value[] {
  const sections = sectionsOf(text);
  const name = settings.get('type') === 'properties' ? '' : str(settings.get('section') ?? 'global');
  const section = sections.get(name) ?? fail(`The file has no section [${name}]`, 'Name one with section=.');
  const fold = (word: string) => (toBool(settings.get('case_sensitive') ?? false) ? word : word.toLowerCase());
  const entries = new Map([...(sections.get('DEFAULT') ?? []), ...section].map(([each, value]) => [fold(each), value]));
  if (!toBool(settings.get('re') ?? false)) return [entries.get(fold(key)) ?? settings.get('default') ?? ''];
  return [...entries].flatMap(([each, value]) => (compileRegex(`^(?:${key})`).test(each) ? [value] : []));
}

function rowsOf(text: string, delimiter: string): string[][] {
  const mark = escapeRegex(delimiter);
  const cell = compileRegex(String.raw`(?:"((?:[^"]|"")*)"|([^${mark}\n]*))(${mark}|\n|\Z)`);
  const rows: string[][] = [[]];
  for (const [, quoted, bare = '', end] of text.matchAll(new RegExp(cell, 'gu'))) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== delimiter) rows.push([]);
  }
  return rows;
}

function inCsv(key: string, text: string, settings: Dict): Value[] {
  const delimiter = str(settings.get('delimiter') ?? 'TAB').replace(/^(TAB|\\t)$/, '\t');
  const column = (name: string, usual: number) => Number(str(settings.get(name) ?? usual));
  const row = rowsOf(text, delimiter).find((cells) => cells[column('keycol', 0)] === key);
  if (row) return [row.at(column('col', 1)) ?? fail(`The row '${key}' has no column ${column('col', 1)}`)];
  const fallback = settings.get('default') ?? null;
  return fallback === null ? [] : [fallback];
}

export const TABLE_LOOKUPS: Lookups = {
  ini: keyed('ini', 'ansible.ini', ['section', 'type', 're', 'case_sensitive'], inIni),
  csvfile: keyed('csvfile', 'ansible.csv', ['col', 'keycol', 'delimiter'], inCsv),
};
