import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import type { Entry } from './fstab.ts';
import { type Mounted, mounting, remounting, unmounting } from './mounted.ts';

export async function mountAt(host: Host, entry: Entry): Promise<void> {
  const isMade = !(await host.stat(entry.name, { follow: true })) && (await ensureDirectory(host, entry.name));
  try {
    await host.perform(mounting(entry));
  } catch (error) {
    if (isMade && error instanceof CommandError) await removeMountPoint(host, entry.name);
    throw error;
  }
}

/** Some options cannot be changed on a file system that is mounted. */
export async function renew(host: Host, entry: Entry, fstab: string): Promise<void> {
  try {
    await host.perform(remounting(entry.name, entry.opts, fstab));
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    await host.perform(unmounting(entry.name));
    await host.perform(mounting(entry));
  }
}

export async function mountForNow(
  host: Host,
  entry: Entry,
  mounted: Mounted | undefined,
  fstab: string,
): Promise<unknown> {
  if (!mounted) return mountAt(host, entry);
  const isBound = /\br?bind\b/.test(entry.opts) && posix.join(entry.src, '/').endsWith(posix.join(mounted.root, '/'));
  if (mounted.source === entry.src || isBound) return host.perform(remounting(entry.name, entry.opts, fstab));
  throw new SlipwayError(`${mounted.source} is mounted on ${entry.name} already`, { mend: 'Unmount it first.' });
}

export async function takeAway(host: Host, name: string, mounted: Mounted | undefined): Promise<void> {
  // Swap's `none` and `swap` are no places.
  if (!posix.isAbsolute(name)) return;
  if (mounted) await host.perform(unmounting(name));
  if ((await host.stat(name))?.type === 'directory') await removeMountPoint(host, name);
}

/** rmdir, since the files that a mount hid are not to be lost. */
async function removeMountPoint(host: Host, name: string): Promise<void> {
  await host.perform({
    kind: 'system',
    summary: `remove the mount point ${name}`,
    script: sh`rmdir -- ${name}`,
    foreseeFiles: async () => [{ kind: 'remove', path: name }],
  });
}
