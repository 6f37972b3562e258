import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { expandHome, packagePath } from '../base/paths.ts';
import { didYouMean } from '../base/suggest.ts';
import type { Loader } from './loader.ts';
import type { Context } from './tree.ts';

const EXTENSIONS = ['.yml', '.yaml', '.json', ''];

const kindOf = (path: string) => statSync(path, { throwIfNoEntry: false });

/** The user's own roles come before the shipped ones, also for a shipped playbook. */
export function findRole(name: string, { roles }: Context, { directory, options }: Loader): string {
  const folders = new Set([
    join(directory, 'roles'),
    ...options.rolesPath,
    join(options.cwd, 'roles'),
    ...roles.slice(-1).map((role) => dirname(role.path)),
    directory,
    packagePath('roles'),
  ]);
  const candidates = [...folders].map((folder) => resolve(folder, expandHome(name)));
  const path = candidates.find((candidate) => kindOf(candidate)?.isDirectory());
  if (path !== undefined) return path;
  const known = [...folders].flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []));
  throw new InputError(`Cannot find the role '${name}'`, {
    mend: didYouMean(name, known) ?? `Looked in: ${[...folders].join(', ')}. A Galaxy role must be installed first.`,
  });
}

/** A role's `folder/main.yml`, which it may lack, or the file that was asked for instead, which it may not. */
export function roleFile(role: string, folder: string, from?: string, { mayLack = false } = {}): string | undefined {
  const stem = join(role, folder, from ?? 'main');
  const file = EXTENSIONS.map((extension) => stem + extension).find((candidate) => existsSync(candidate));
  if (file === undefined && from !== undefined && !mayLack)
    throw new InputError(`Cannot find ${stem}.yml`, { mend: `Check ${folder}_from.` });
  return file;
}
