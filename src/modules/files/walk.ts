import { CommandError } from '../../host/errors.ts';
import type { FileInfo, Host } from '../../host/host.ts';

export interface Entry {
  readonly path: string;
  readonly info: FileInfo;
}

export interface Walk {
  /** How many levels to go down; all, if left out. */
  readonly depth?: number;
  /** Enter the directories that links lead to, unless that would go round in a circle. */
  readonly follow?: boolean;
  /** Hears of each directory that cannot be listed. Without it, such a directory is a failure. */
  onUnreadable?(directory: string, error: CommandError): void;
}

/** All that is below a directory, each directory before what is in it. */
export async function walk(host: Host, directory: string, how: Walk = {}): Promise<Entry[]> {
  if (how.depth === undefined && !how.follow) {
    try {
      return await entriesAt(host, await host.list(directory, { recursive: true }));
    } catch (error) {
      if (!(error instanceof CommandError) || !how.onUnreadable) throw error;
    }
  }
  return byLevel(host, directory, how, []);
}

export async function entriesAt(host: Host, paths: readonly string[]): Promise<Entry[]> {
  const found = await Promise.all(paths.map(async (path) => ({ path, info: await host.stat(path) })));
  return found.flatMap(({ path, info }) => (info ? [{ path, info }] : []));
}

async function byLevel(host: Host, directory: string, how: Walk, above: readonly FileInfo[]): Promise<Entry[]> {
  const own = await host.stat(directory, { follow: true });
  if (own?.type !== 'directory' || above.some(({ device, inode }) => device === own.device && inode === own.inode))
    return [];
  const paths = await host.list(directory).catch((error) => {
    if (!(error instanceof CommandError) || !how.onUnreadable) throw error;
    how.onUnreadable(directory, error);
    return [];
  });
  const entries = await entriesAt(host, paths);
  if (above.length + 1 === how.depth) return entries;
  const leadsOn = ({ type }: FileInfo) => type === 'directory' || (type === 'link' && how.follow);
  const branches = entries.map(async (entry) =>
    leadsOn(entry.info) ? [entry, ...(await byLevel(host, entry.path, how, [...above, own]))] : [entry],
  );
  return (await Promise.all(branches)).flat();
}
