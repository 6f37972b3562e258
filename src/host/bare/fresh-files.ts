import { posix } from 'node:path';
import type { FileInfo } from '../host.ts';
import { type Files, unanswered } from './bare-host.ts';
import { type Entry, freshTree } from './fresh-tree.ts';
import type { Machine } from './machine.ts';

const KERNEL_FILE = /^\/(?:dev|proc|sys)\/./;

/** The file system of a freshly installed machine. */
export class FreshFiles implements Files {
  private readonly tree: ReadonlyMap<string, Entry>;

  constructor(private readonly machine: Machine) {
    this.tree = freshTree(machine);
  }

  async stat(path: string, { follow } = { follow: false }): Promise<FileInfo | undefined> {
    const entry = this.tree.get(this.resolve(path, follow));
    return entry?.text ? { ...entry.info, size: Buffer.byteLength(entry.text(this.machine)) } : entry?.info;
  }

  async read(path: string): Promise<Buffer | undefined> {
    const entry = this.tree.get(this.resolve(path, true));
    return entry && (entry.text ? Buffer.from(entry.text(this.machine)) : unanswered());
  }

  async readLink(path: string): Promise<string | undefined> {
    return this.tree.get(this.resolve(path, false))?.target;
  }

  async list(directory: string, { recursive } = { recursive: false }): Promise<string[]> {
    const prefix = posix.join(this.resolve(directory, true), '/');
    const names = [...this.tree.keys()].flatMap((path) => (path.startsWith(prefix) && path.slice(prefix.length)) || []);
    return names
      .filter((name) => recursive || !name.includes('/'))
      .map((name) => posix.join(directory, name))
      .sort();
  }

  private resolve(path: string, follow: boolean): string {
    const names = path.split('/');
    let at = '';
    for (const [index, name] of names.entries()) {
      if (name === '' || name === '.') continue;
      at = name === '..' ? at.slice(0, Math.max(0, at.lastIndexOf('/'))) : `${at}/${name}`;
      if (follow || index < names.length - 1) at = this.tree.get(at)?.target ?? at;
    }
    return KERNEL_FILE.test(at) ? unanswered() : at || '/';
  }
}
