import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { expandHome } from '../base/paths.ts';

/** The places where a file of this name may be: in each folder's `files/` or `templates/`, then in the folder itself. */
export function candidatePaths(name: string, subfolder: string, folders: readonly string[]): string[] {
  const path = expandHome(name);
  if (isAbsolute(path)) return [path];
  return folders.flatMap((folder) => [resolve(folder, subfolder, path), resolve(folder, path)]);
}

export function findFile(name: string, subfolder: string, folders: readonly string[]): string | undefined {
  return candidatePaths(name, subfolder, folders).find((path) => existsSync(path));
}
