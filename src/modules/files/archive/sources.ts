import { posix } from 'node:path';
import { hasWildcard, matchesWildcard } from '../../../base/wildcard.ts';
import type { Host } from '../../../host/host.ts';
import { type Entry, walk } from '../walk.ts';

/** The paths that a glob matches. A path with no wildcard stands for itself, whether it is there or not. */
export async function expandGlob(host: Host, pattern: string): Promise<string[]> {
  const parts = pattern.split('/');
  const index = parts.findIndex(hasWildcard);
  const glob = parts[index];
  if (glob === undefined) return [pattern];
  const matches = (name: string) => (glob.startsWith('.') || !name.startsWith('.')) && matchesWildcard(name, glob);
  const children = await host.list(index === 0 ? '.' : `${parts.slice(0, index).join('/')}/`);
  const rest = parts.slice(index + 1).join('/');
  const below = async (child: string) => {
    if (index === parts.length - 1) return [child];
    const paths = await expandGlob(host, `${child}/${rest}`);
    const found = await Promise.all(paths.map((path) => host.stat(path)));
    return paths.filter((_, at) => found[at]);
  };
  return (await Promise.all(children.filter((child) => matches(posix.basename(child))).map(below))).flat();
}

/** The deepest directory that holds all the paths, with its slash. One that ends in a slash holds itself. */
export function commonRoot(paths: readonly string[]): string {
  const [first = [], ...others] = paths.map((path) => path.split('/').slice(0, -1));
  const fork = first.findIndex((part, index) => others.some((parts) => parts[index] !== part));
  return first
    .slice(0, fork < 0 ? undefined : fork)
    .map((part) => `${part}/`)
    .join('');
}

/** What goes into an archive: each file that is named, and what is below each directory. */
export async function membersOf(host: Host, sources: readonly Entry[]): Promise<Entry[]> {
  const below = sources.map((source) => (source.info.type === 'directory' ? walk(host, source.path) : [source]));
  return [...new Map((await Promise.all(below)).flat().map((entry) => [entry.path, entry])).values()];
}
