import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside Slipway's own package, which holds the shipped playbooks and roles. */
export function packagePath(...parts: string[]): string {
  // This file runs from src/base in tests and from dist once built.
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, 'package.json'))) root = dirname(root);
  return join(root, ...parts);
}

export function cachePath(env: NodeJS.ProcessEnv, ...parts: string[]): string {
  return join(env.SLIPWAY_CACHE || join(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'slipway'), ...parts);
}

export function expandHome(path: string, home = homedir()): string {
  return path.replace(/^~(?=\/|$)/, () => home);
}
