import { posix } from 'node:path';
import { BareHost } from '../bare/bare-host.ts';
import { succeeded } from '../errors.ts';
import type { FileInfo, Host } from '../host.ts';
import type { Probe } from '../probe.ts';
import type { Inode } from './overlay.ts';
import type { PlannedMachine } from './planned-machine.ts';

const MOST_LINKS = 40;

const workingDirectory: Probe<string> = {
  script: 'pwd -P',
  stable: true,
  onBare: ({ directory }) => directory,
  parse: (output) => succeeded(output, 'find the working directory').slice(0, -1),
};

export interface Located {
  /** With no link left in it. */
  readonly path: string;
  readonly inode?: Inode;
}

/** Finds paths in a real file system as a plan has changed it, following real and planned links alike. */
export class PlannedFiles {
  /** Only a host at the end of a connection is worth remembering, and asking ahead. */
  private readonly seen: Map<string, Promise<FileInfo | undefined>> | undefined;

  constructor(
    readonly real: Host,
    readonly machine: PlannedMachine,
    user: string,
  ) {
    if (real instanceof BareHost) return;
    this.seen = machine.seen.get(user) ?? new Map();
    machine.seen.set(user, this.seen);
  }

  async locate(path: string, follow: boolean): Promise<Located> {
    let rest = (posix.isAbsolute(path) ? path : `${await this.real.look(workingDirectory)}/${path}`).split('/');
    let at = '/';
    this.askAhead(at, rest);
    for (let links = 0; rest.length > 0; ) {
      const [name = '', ...after] = rest;
      const next = step(at, name);
      const inode = await this.inodeAt(next);
      const isLast = after.length === 0;
      if (inode?.info.type === 'link' && (follow || !isLast)) {
        // The kernel gives up too. The path as written leads nowhere, and neither does its directory if the circle is there.
        if (++links > MOST_LINKS) return { path: posix.resolve('/', path) };
        const target = await this.targetOf(next, inode);
        if (posix.isAbsolute(target)) at = '/';
        rest = [...target.split('/'), ...after];
        this.askAhead(at, rest);
      } else if (!isLast && inode?.info.type !== 'directory') {
        return { path: [next, ...after.filter(Boolean)].join('/') };
      } else {
        [at, rest] = [next, after];
      }
    }
    return { path: at, inode: await this.inodeAt(at) };
  }

  async targetOf(path: string, { target, content }: Inode): Promise<string> {
    return target ?? (await this.real.readLink(content.kind === 'real' ? content.path : path)) ?? '';
  }

  /** @param path Has no link in it. */
  async list(path: string, recursive: boolean): Promise<string[]> {
    const { overlay } = this.machine;
    const real = overlay.hidesChildren(path) ? [] : await this.real.list(path, { recursive });
    const planned = overlay.below(path).filter((each) => recursive || posix.dirname(each) === path);
    return [...new Set([...real.filter((each) => overlay.get(each) !== null), ...planned])];
  }

  /** Keeps a real file's inode, so that a change to it lasts. */
  hold(path: string, inode: Inode): void {
    if (inode.content.kind === 'real') this.machine.touched.set(identityOf(inode.info), inode);
    this.machine.overlay.set(path, inode);
  }

  private async inodeAt(path: string): Promise<Inode | undefined> {
    const planned = this.machine.overlay.get(path);
    if (planned !== undefined) return planned ?? undefined;
    const info = await this.statReal(path);
    return info && (this.machine.touched.get(identityOf(info)) ?? { info, content: { kind: 'real', path } });
  }

  /** One round trip for all the parts of a path. */
  private askAhead(start: string, names: readonly string[]): void {
    if (!this.seen) return;
    let path = start;
    for (const name of names) {
      path = posix.join(path, name);
      if (this.machine.overlay.get(path) === undefined) this.statReal(path).catch(() => {});
    }
  }

  private statReal(path: string): Promise<FileInfo | undefined> {
    const info = this.seen?.get(path) ?? this.real.stat(path);
    this.seen?.set(path, info);
    return info;
  }
}

/** `posix.join` for one name below a normal path, which is several times quicker. */
function step(directory: string, name: string): string {
  if (name === '' || name === '.') return directory;
  if (name === '..') return posix.dirname(directory);
  return directory === '/' ? `/${name}` : `${directory}/${name}`;
}

function identityOf({ device, inode }: FileInfo): string {
  return `${device}:${inode}`;
}
