import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import type { FileInfo, Host } from '../../../host/host.ts';
import { stateOf } from '../attributes.ts';

export interface Link {
  readonly path: string;
  readonly target: string;
  readonly force: boolean;
}

const FORCE = { mend: 'To replace it, set `force: true`.' };

/** Says whether it made a change. */
export async function ensureSymlink(host: Host, { path, target, force }: Link): Promise<boolean> {
  // Not normalised: where `..` leads depends on the links before it.
  const reached = posix.isAbsolute(target) ? target : `${posix.dirname(path)}/${target}`;
  const [current, oldTarget, destination] = await Promise.all([
    host.stat(path),
    host.readLink(path),
    host.stat(reached, { follow: true }),
  ]);
  if (!destination && !force) {
    throw new SlipwayError(
      `src file does not exist, use "force=yes" if you really want to create the link: ${reached}`,
    );
  }
  if (oldTarget === target) return false;
  if (current && current.type !== 'link' && !force) {
    throw new SlipwayError(`refusing to convert from ${stateOf(current)} to symlink for ${path}`, FORCE);
  }
  await clearDirectory(host, path, current);
  await host.apply({ kind: 'link', path, target });
  return true;
}

export async function ensureHardLink(host: Host, { path, target, force }: Link): Promise<boolean> {
  const [current, original] = await Promise.all([host.stat(path), host.stat(target)]);
  if (!original) throw new SlipwayError(`src does not exist: ${target}`);
  if (current?.inode === original.inode && current.device === original.device) return false;
  if (current && current.type !== 'link' && !force) {
    throw new SlipwayError(`Cannot link, ${path} exists and is another file`, FORCE);
  }
  await clearDirectory(host, path, current);
  await host.apply({ kind: 'link', path, target, hard: true });
  return true;
}

/** A link takes the place of anything else in one step. */
async function clearDirectory(host: Host, path: string, current: FileInfo | undefined): Promise<void> {
  if (current?.type !== 'directory') return;
  if ((await host.list(path)).length > 0) {
    throw new SlipwayError(`the directory ${path} is not empty, refusing to convert it`);
  }
  await host.apply({ kind: 'remove', path });
}
