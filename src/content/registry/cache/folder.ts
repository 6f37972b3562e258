import { randomUUID } from 'node:crypto';
import { access, constants, type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf, SlipwayError } from '../../../base/errors.ts';
import { splitDigest } from '../digest.ts';
import type { Reference } from '../reference.ts';

/** It goes up when the layout changes, so that no version misreads another's files. */
const LAYOUT = 'v1';
/** A transfer that is silent for far less than this has timed out, so its process is gone. */
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** Where a mirror's cache keeps things. Each file arrives by rename, so processes can share it without locks. */
export class CacheFolder {
  private constructor(private readonly root: string) {}

  static async open(path: string): Promise<CacheFolder> {
    const folder = new CacheFolder(join(path, LAYOUT));
    try {
      await makeFolder(folder.partials);
      await access(folder.partials, constants.W_OK);
      await folder.sweep();
    } catch (cause) {
      throw new SlipwayError(`Cannot write to the mirror's cache: ${messageOf(cause)}`, {
        mend: 'Give --cache a folder that you can write to.',
        cause,
      });
    }
    return folder;
  }

  pathOf(kind: 'blobs' | 'manifests', digest: string): string {
    const { algorithm, hex } = splitDigest(digest);
    return join(this.root, kind, algorithm, hex);
  }

  /** No part of a repository's name can start with an underscore. */
  tagPath({ registry, repository, tag = '' }: Reference): string {
    return join(this.root, 'tags', registry, repository, '_tags', tag);
  }

  /** The file reaches `path` only if `fill` does not throw. Until then it is at `partial`. */
  async write(path: string, fill: (file: FileHandle, partial: string) => Promise<void>): Promise<void> {
    const partial = join(this.partials, randomUUID());
    // The cache may be deleted while the mirror runs.
    await makeFolder(this.partials);
    const file = await open(partial, 'wx', 0o600);
    try {
      await fill(file, partial);
      await file.datasync();
      await makeFolder(dirname(path));
      await rename(partial, path);
    } finally {
      await Promise.all([file.close(), rm(partial, { force: true })]);
    }
  }

  private get partials(): string {
    return join(this.root, 'partial');
  }

  private async sweep(): Promise<void> {
    for (const name of await readdir(this.partials)) {
      const path = join(this.partials, name);
      const found = await stat(path).catch(() => undefined);
      if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS) await rm(path, { force: true });
    }
  }
}

/** What was fetched with a login is not for other users of this machine. */
function makeFolder(path: string): Promise<unknown> {
  return mkdir(path, { recursive: true, mode: 0o700 });
}
