import { existsSync, realpathSync } from 'node:fs';
import { normalize, relative, resolve, win32 } from 'node:path';
import { expandHome } from '../../base/paths.ts';
import { type Builtins, plain, takes } from '../builtin.ts';
import { globFiles } from '../lookups/files.ts';
import { asText, iterate, listOf, tuple } from '../python/types.ts';
import type { Value } from '../value.ts';

const onPath = (change: (path: string) => Value) => plain((value: Value) => change(asText(value)));

function dirname(path: string): string {
  const head = path.slice(0, path.lastIndexOf('/') + 1);
  return head.replace(/\/+$/, '') || head;
}

function splitExtension(path: string): Value {
  const name = path.slice(path.lastIndexOf('/') + 1).replace(/^\.+/, '');
  const extension = name.includes('.') ? name.slice(name.lastIndexOf('.')) : '';
  return tuple([path.slice(0, path.length - extension.length), extension]);
}

function join(base: string, part: string): string {
  if (part.startsWith('/')) return part;
  return base === '' || base.endsWith('/') ? base + part : `${base}/${part}`;
}

function commonPath(paths: Value): string {
  const [first = [], ...others] = iterate(paths).map((path) => normalize(asText(path)).replace(/\/$/, '').split('/'));
  const differing = first.findIndex((part, index) => others.some((other) => other[index] !== part));
  return (differing < 0 ? first : first.slice(0, differing)).join('/') || (first[0] === '' ? '/' : '');
}

/** Python's `os.path`, which differs from Node's over final slashes and leading dots. */
export const PATH_FILTERS: Builtins = {
  basename: onPath((path) => path.slice(path.lastIndexOf('/') + 1)),
  dirname: onPath(dirname),
  splitext: onPath(splitExtension),
  path_join: plain((parts) => listOf(parts).map(asText).reduce(join, '')),
  normpath: onPath((path) => normalize(path).replace(/(?<=.)\/$/, '')),
  commonpath: plain(commonPath),
  realpath: onPath((path) => (existsSync(path) ? realpathSync(path) : resolve(path))),
  relpath: takes('start?', (path, start = '.') => relative(asText(start), asText(path)) || '.'),
  expanduser: onPath((path) => expandHome(path)),
  expandvars: onPath((path) =>
    path.replace(/\$(\w+)|\$\{(\w+)\}/g, (whole, bare, braced) => environment(bare ?? braced) ?? whole),
  ),
  fileglob: (pattern, { scope }) => globFiles(asText(pattern), scope),
  win_basename: onPath((path) => win32.basename(path)),
  win_dirname: onPath((path) => (/[\\/:]/.test(path) ? win32.dirname(path) : '')),
  win_splitdrive: onPath((path) => tuple(/^([a-z]:|\\\\[^\\]+\\[^\\]+|)(.*)$/is.exec(path)?.slice(1) ?? [])),
};

export function environment(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}
