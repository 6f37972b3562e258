import { posix } from 'node:path';
import type { FileInfo } from '../host.ts';
import type { Assumption } from '../probe.ts';
import { digestOfBytes } from '../source.ts';
import type { NewUser } from './new-user-host.ts';
import { type Inode, Overlay } from './overlay.ts';

/** All that a plan has done to one machine so far, and what that leaves uncertain. */
export class PlannedMachine {
  readonly overlay = new Overlay();
  readonly assumptions: (Assumption & { readonly task: string })[] = [];
  readonly newUsers = new Map<string, NewUser>();
  /** Real files that the plan has touched, by device and inode, so that every hard link to one shows the change. */
  readonly touched = new Map<string, Inode>();
  /** For each user, what the real file system said. A plan changes nothing, so it would say the same again. */
  readonly seen = new Map<string, Map<string, Promise<FileInfo | undefined>>>();
  /** The last task to change anything, and the last to call a tool or command, which may make files of its own. */
  readonly last: { change?: string; tool?: string } = {};
  private inodes = 0;
  private before = { task: '', last: this.last };
  private readonly doubted = new Map<string, string>();

  /** @param bytes Shared by all machines, so that a file which thousands of hosts get is in memory once. */
  constructor(private readonly bytes = new Map<string, Buffer>()) {}

  keep(bytes: Buffer): Buffer {
    const digest = digestOfBytes(bytes);
    const kept = this.bytes.get(digest) ?? bytes;
    this.bytes.set(digest, kept);
    return kept;
  }

  /** `last` as it was when this task began, so that one item of a loop does not wait for the loop. */
  lastBefore(task: string): Readonly<PlannedMachine['last']> {
    if (this.before.task !== task) this.before = { task, last: { ...this.last } };
    return { ...this.last, ...this.before.last };
  }

  /** Negative, so that it is no real file's. */
  nextInode(): number {
    return --this.inodes;
  }

  /** A task may change this path, and all below it, in a way that cannot be foreseen. */
  doubt(path: string, task: string): void {
    this.doubted.set(posix.resolve('/', path), task);
  }

  /** The task after which this file, or one in this directory, has other bytes than it has now. */
  writerOf(path: string): string | undefined {
    const isWritten = (each: string) => {
      const inode = this.overlay.get(each);
      return Boolean(inode && inode.content.kind !== 'real');
    };
    const isPlanned = isWritten(path) || this.overlay.below(path).some(isWritten);
    return this.doubted.get(path) ?? (isPlanned ? this.last.change : undefined);
  }

  /** The task that may have changed this path. */
  doubtOf(path: string): string | undefined {
    if (this.doubted.size === 0) return undefined;
    for (let at = posix.resolve('/', path); at !== '/'; at = posix.dirname(at)) {
      const task = this.doubted.get(at);
      if (task !== undefined) return task;
    }
    return undefined;
  }
}
