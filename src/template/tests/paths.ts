import { lstatSync, type Stats, statSync } from 'node:fs';
import { plain, takes } from '../builtin.ts';
import { asText } from '../python/types.ts';
import type { Value } from '../value.ts';
import { named, type Tests } from './values.ts';

/** As in Python, a path that cannot be looked at for any reason does not exist. */
export function statOf(value: Value, look: (path: string) => Stats = statSync): Stats | undefined {
  const path = asText(value);
  try {
    return look(path);
  } catch {
    return undefined;
  }
}

function isSameFile(path: Value, other: Value): boolean {
  const [one, two] = [statOf(path), statOf(other)];
  return one !== undefined && one.dev === two?.dev && one.ino === two.ino;
}

function isMount(path: Value): boolean {
  const parent = `${asText(path)}/..`;
  const own = statOf(path, lstatSync);
  return own?.isDirectory() === true && (own.dev !== statOf(parent)?.dev || isSameFile(path, parent));
}

/** Tests of paths on the controller. */
export const PATH_TESTS: Tests = {
  ...named(
    'abs is_abs',
    plain((path) => asText(path).startsWith('/')),
  ),
  ...named(
    'directory is_dir',
    plain((path) => statOf(path)?.isDirectory() === true),
  ),
  ...named(
    'file is_file',
    plain((path) => statOf(path)?.isFile() === true),
  ),
  ...named(
    'link is_link',
    plain((path) => statOf(path, lstatSync)?.isSymbolicLink() === true),
  ),
  ...named('same_file is_same_file', takes('other', isSameFile)),
  ...named('mount is_mount', plain(isMount)),
  exists: plain((path) => statOf(path) !== undefined),
  link_exists: plain((path) => statOf(path, lstatSync) !== undefined),
};
