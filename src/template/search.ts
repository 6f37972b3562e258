import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { expandHome } from '../base/paths.ts';
import { Unknown } from '../base/unknown.ts';
import type { Scope } from './scope.ts';

export type Search = Pick<Scope, 'searchPath' | 'plan'>;

/** The places where a file of this name may be: in each folder's `files/` or `templates/`, then in the folder itself. */
export function candidatePaths(name: string, subfolder: string, folders: readonly string[]): string[] {
  const path = expandHome(name);
  if (isAbsolute(path)) return [resolve(path)];
  return [...new Set(folders.flatMap((folder) => [resolve(folder, subfolder, path), resolve(folder, path)]))];
}

/** In a plan, a file that an earlier task writes on the controller is known after apply. */
export function findFile(name: string, subfolder: string, { searchPath, plan }: Search): string | undefined {
  return candidatePaths(name, subfolder, searchPath).find((path) => {
    waitFor(plan?.writerOf(path));
    return existsSync(path);
  });
}

/** For a file that must be there: in a plan, one that is missing may yet come from an earlier command. */
export function findNeededFile(name: string, subfolder: string, search: Search): string | undefined {
  const found = findFile(name, subfolder, search);
  if (found === undefined) waitFor(search.plan?.lastCommand());
  return found;
}

export function waitFor(task: string | undefined): void {
  if (task !== undefined) throw new Unknown(task);
}
