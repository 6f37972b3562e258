import { posix } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import type { FileInfo, Host } from '../../host/host.ts';

const MOST_LINKS = 40;

/** A path, and what is there. */
export interface Found {
  readonly path: string;
  readonly info: FileInfo | undefined;
}

/** The path with no link left in it, but for one that leads round in a circle. What it names need not exist. */
export async function realPath(host: Host, path: string): Promise<string> {
  let parts = path.split('/');
  for (let links = 0; links < MOST_LINKS; links++) {
    const prefixes = parts.map((_, index) => parts.slice(0, index + 1).join('/') || '/');
    const found = await Promise.all(prefixes.map((prefix) => host.stat(prefix)));
    const index = found.findIndex((info) => info?.type === 'link');
    if (index < 0) break;
    const target = (await host.readLink(prefixes[index] ?? '')) ?? '';
    parts = parts.toSpliced(index, 1, ...target.split('/')).slice(posix.isAbsolute(target) ? index : 0);
  }
  return posix.normalize(parts.join('/'));
}

/** What is at `path`, or at the end of it if it is a link to follow. */
export async function locate(host: Host, path: string, { follow }: { follow: boolean }): Promise<Found> {
  const info = await host.stat(path);
  if (!follow || info?.type !== 'link') return { path, info };
  const target = await realPath(host, path);
  const reached = await host.stat(target);
  if (reached?.type === 'link') throw new SlipwayError(`Cannot follow ${path}: its links go round in a circle`);
  return { path: target, info: reached };
}
