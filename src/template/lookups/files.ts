import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { readPlain } from '../../base/text-file.ts';
import { allowOptions } from '../builtin.ts';
import { fail } from '../errors.ts';
import { toBool } from '../filters/choice.ts';
import { limitText } from '../limits.ts';
import { strip } from '../methods/string.ts';
import { flatten } from '../python/itertools.ts';
import { parseLiteral } from '../python/literal.ts';
import { str } from '../python/str.ts';
import { asDict, asText, listOf } from '../python/types.ts';
import { renderFile } from '../render.ts';
import type { Scope } from '../scope.ts';
import { candidatePaths, findFile, findNeededFile, waitFor } from '../search.ts';
import { statOf } from '../tests/paths.ts';
import { isUndefined } from '../undefined.ts';
import { type Dict, isDict, type Value } from '../value.ts';
import type { Lookups } from './lookup.ts';

const load = createRequire(import.meta.url);

export function requireFile(name: Value, subfolder: string, scope: Scope): string {
  const { searchPath } = scope;
  const found = findNeededFile(asText(name), subfolder, scope);
  return (
    found ?? fail(`There is no file '${name}'`, `Put it at ${candidatePaths(asText(name), subfolder, searchPath)[0]}.`)
  );
}

function readFile(term: Value, options: Dict, scope: Scope): string {
  const { bytes, wasEncrypted } = readPlain(requireFile(term, 'files', scope), scope.vault);
  limitText(bytes.length);
  let text = bytes.toString();
  if (wasEncrypted) scope.vault?.keepSecret(text);
  if (toBool(options.get('lstrip') ?? false)) text = strip(text, null, 'left');
  return toBool(options.get('rstrip') ?? true) ? text.trimEnd() : text;
}

/** The files that match in the nearest folder that has any. Only the last part of the pattern may hold wildcards. */
export function globFiles(pattern: string, { searchPath, plan }: Scope): string[] {
  const picomatch: typeof import('picomatch') = load('picomatch');
  const matches = picomatch(basename(pattern) || '/', { nobrace: true, noextglob: true, nonegate: true, posix: true });
  for (const folder of candidatePaths(dirname(pattern), 'files', searchPath)) {
    waitFor(plan?.writerOf(folder));
    const names = statOf(folder)?.isDirectory() ? readdirSync(folder).sort() : [];
    const files = names
      .filter((name) => matches(name))
      .map((name) => join(folder, name))
      .filter((path) => statOf(path)?.isFile());
    if (files.length > 0) return files;
  }
  return [];
}

const FIRST_FOUND_OPTIONS = ['files', 'paths', 'skip'];

function firstFound(terms: Value[], options: Dict, scope: Scope): Value[] {
  const present = (value: Value) =>
    flatten(listOf(value), Number.POSITIVE_INFINITY).filter((item) => !isUndefined(item));
  const searches = (terms.length > 0 ? present(terms) : [options]).map((term): Dict => {
    if (isDict(term) && term !== options) allowOptions('first_found', term, FIRST_FOUND_OPTIONS);
    return new Map([...options, ...(isDict(term) ? term : new Map([['files', term]]))]);
  });
  const names = searches.flatMap((search) => {
    const listed = (key: string, separator: RegExp) =>
      present(search.get(key) ?? []).flatMap((item) => str(item).split(separator));
    const [files, paths] = [listed('files', /[,;]/), listed('paths', /[,:;]/)];
    return paths.length > 0
      ? paths.flatMap((path) => files.map((file) => (file.startsWith('/') ? file : join(path, file))))
      : files;
  });
  // `subdir` names the folder that suits the task: the same name is often in both vars/ and tasks/.
  const subfolders = options.has('subdir')
    ? [str(options.get('subdir') ?? '')]
    : ['files', 'templates', 'vars', 'tasks'];
  for (const name of names) {
    const found = subfolders.map((subfolder) => findFile(name, subfolder, scope)).find(Boolean);
    if (found) return [found];
  }
  const skips = [options, ...searches].some((search) => toBool(search.get('skip') ?? false));
  return skips ? [] : fail(`None of these files exists: ${names.join(', ')}`, 'Add one, or set skip: true.');
}

function renderTemplate(term: Value, options: Dict, scope: Scope): string {
  const extra = asDict(options.get('template_vars') ?? new Map());
  const inner: Scope = {
    get: (name) => (extra.has(name) ? extra.get(name) : scope.get(name)),
    names: () => [...Array.from(extra.keys(), String), ...scope.names()],
    searchPath: scope.searchPath,
    vault: scope.vault,
    plan: scope.plan,
  };
  const delimiter = (name: string) => str(options.get(`${name}_string`) ?? '');
  return renderFile(requireFile(term, 'templates', scope), inner, {
    variableStart: delimiter('variable_start'),
    variableEnd: delimiter('variable_end'),
    commentStart: delimiter('comment_start'),
    commentEnd: delimiter('comment_end'),
  });
}

const DELIMITERS = ['variable_start_string', 'variable_end_string', 'comment_start_string', 'comment_end_string'];

export const FILE_LOOKUPS: Lookups = {
  file: {
    options: ['lstrip', 'rstrip'],
    run: (terms, options, scope) => terms.map((term) => readFile(term, options, scope)),
  },
  fileglob: { run: (terms, _, scope) => flatten(terms, 1).flatMap((term) => globFiles(asText(term), scope)) },
  first_found: { options: [...FIRST_FOUND_OPTIONS, 'subdir'], skipsUndefined: true, run: firstFound },
  template: {
    options: ['template_vars', 'convert_data', ...DELIMITERS],
    run: (terms, options, scope) =>
      terms.map((term) => {
        const text = renderTemplate(term, options, scope);
        const converts = toBool(options.get('convert_data') ?? false) && /^[[{]/.test(text);
        return converts ? (parseLiteral(text) ?? text) : text;
      }),
  },
};
