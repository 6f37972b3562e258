import { posix } from 'node:path';
import type { Unknown } from '../../base/unknown.ts';
import type { KnownSource } from '../change.ts';
import type { FileInfo } from '../host.ts';

/** A file's bytes: given, known only by their digest, still those of a real file, or not to be known. */
export type Content =
  | Exclude<KnownSource, { kind: 'remote' }>
  | { readonly kind: 'digest'; readonly sha256: string; readonly unknown: Unknown }
  | { readonly kind: 'real'; readonly path: string }
  | { readonly kind: 'unknown'; readonly unknown: Unknown };

/** A file, directory or link as the plan leaves it. Hard links share one. */
export interface Inode {
  info: FileInfo;
  readonly content: Content;
  readonly target?: string;
}

/** What a plan has done to a file system, by paths that have no link in them. */
export class Overlay {
  /** null is a path that was removed. */
  private readonly entries = new Map<string, Inode | null>();

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  /** undefined where the real file system has the answer. */
  get(path: string): Inode | null | undefined {
    const own = this.entries.get(path);
    if (own !== undefined || path === '/') return own;
    return this.hidesChildren(posix.dirname(path)) ? null : undefined;
  }

  /** Whatever the real file system has in this directory is gone, since the directory was removed or is new. */
  hidesChildren(path: string): boolean {
    const inode = this.get(path);
    return inode === null || (inode !== undefined && inode.content.kind !== 'real');
  }

  set(path: string, inode: Inode): void {
    this.entries.set(path, inode);
  }

  remove(path: string): void {
    for (const inner of this.entries.keys()) if (inner.startsWith(`${path}/`)) this.entries.delete(inner);
    this.entries.set(path, null);
  }

  /** The paths below a directory that the plan has put there. */
  below(directory: string): string[] {
    const prefix = posix.join(directory, '/');
    return [...this.entries].flatMap(([path, inode]) =>
      inode && path !== prefix && path.startsWith(prefix) ? [path] : [],
    );
  }
}
