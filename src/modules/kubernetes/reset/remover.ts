import { posix } from 'node:path';
import type { Host } from '../../../host/host.ts';
import { realPath } from '../../files/real-path.ts';
import { isBelow, mountPoints } from './mounts.ts';

/** Removes files, but nothing through a mount. */
export class Remover {
  /** The mount points and exceptions that it went around. */
  readonly spared: string[] = [];

  constructor(private readonly host: Host) {}

  /** Removes what is at these paths. A folder that has a disk of its own, or is a link to one, is emptied instead. */
  async remove(paths: readonly string[], except: readonly string[] = []): Promise<void> {
    const { host } = this;
    const mounts = await host.look(mountPoints);
    const found = await Promise.all(paths.map((path) => host.stat(path)));
    for (const path of paths.filter((_, index) => found[index])) {
      const real = await realPath(host, path);
      const isFolder = (await host.stat(real))?.type === 'directory';
      const isRedirected = mounts.includes(real) || (await host.stat(path))?.type === 'link';
      const kept = except.filter((each) => isBelow(each, path)).map((each) => real + each.slice(path.length));
      const there = await Promise.all(kept.map((each) => host.stat(each)));
      const obstacles = [...mounts, ...kept.filter((_, index) => there[index])];
      const tops = !isFolder ? [path] : isRedirected ? await host.list(real) : [real];
      for (const top of tops) await this.around(top, obstacles);
    }
  }

  /** In turn, so that a folder may follow the one that it held. */
  async removeIfEmpty(folders: readonly string[]): Promise<void> {
    const { host } = this;
    const mounts = await host.look(mountPoints);
    for (const path of folders) {
      if ((await host.stat(path))?.type !== 'directory' || mounts.includes(await realPath(host, path))) continue;
      if ((await host.list(path)).length === 0) await host.apply({ kind: 'remove', path });
    }
  }

  private async around(path: string, obstacles: readonly string[]): Promise<void> {
    if (posix.basename(path) === 'lost+found') return;
    if (obstacles.includes(path)) {
      this.spared.push(path);
    } else if (obstacles.some((each) => isBelow(each, path))) {
      for (const inner of await this.host.list(path)) await this.around(inner, obstacles);
    } else {
      await this.host.apply({ kind: 'remove', path });
    }
  }
}
