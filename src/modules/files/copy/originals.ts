import { readdir, readlink, realpath, stat } from 'node:fs/promises';
import { basename, join, posix } from 'node:path';
import { codeOf, InputError, messageOf, SlipwayError } from '../../../base/errors.ts';
import type { Vault } from '../../../base/vault/vault.ts';
import { localSource, plainSource } from '../../../content/local-file.ts';
import type { Host } from '../../../host/host.ts';
import { realPath } from '../real-path.ts';
import type { Original } from './place.ts';

/** What is copied, read from the controller or from the host itself. */
export type Entry =
  | ({ readonly kind: 'file'; readonly name: string } & Original)
  | { readonly kind: 'link'; readonly name: string; readonly target: string }
  | { readonly kind: 'directory'; readonly name: string; readonly mode: number; readonly entries: readonly Entry[] };

export interface Reading {
  /** Links inside a directory stand for their targets. Those that lead nowhere, or in a circle, stay links. */
  readonly follow: boolean;
  /** Without one, encrypted files are copied as they are. */
  readonly vault: Vault | undefined;
  /** The real paths of the directories that hold the entry. */
  readonly above?: readonly string[];
}

export async function localEntry(path: string, reading: Reading): Promise<Entry> {
  try {
    return await readLocal(path, reading);
  } catch (cause) {
    if (codeOf(cause) === undefined) throw cause;
    throw new InputError(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

async function readLocal(path: string, { follow, vault, above = [] }: Reading): Promise<Entry> {
  const name = basename(path);
  const info = await stat(path);
  const mode = info.mode & 0o7777;
  if (info.isFile())
    return { kind: 'file', name, mode, source: await (vault ? plainSource(path, vault) : localSource(path)) };
  if (!info.isDirectory()) throw new InputError(`Cannot copy ${path}: it is neither a file nor a directory`);
  const inside = [...above, await realpath(path)];
  const entries: Entry[] = [];
  for (const child of await readdir(path, { withFileTypes: true })) {
    const childPath = join(path, child.name);
    const reached = child.isSymbolicLink() && follow ? await realpath(childPath).catch(() => undefined) : undefined;
    if (child.isSymbolicLink() && (reached === undefined || inside.includes(reached))) {
      entries.push({ kind: 'link', name: child.name, target: await readlink(childPath) });
    } else entries.push(await readLocal(childPath, { follow, vault, above: inside }));
  }
  return { kind: 'directory', name, mode, entries };
}

export async function remoteEntry(host: Host, path: string, { above = [], ...rest }: Reading): Promise<Entry> {
  const name = posix.basename(path);
  const [info, sha256] = await Promise.all([host.stat(path, { follow: true }), host.digest(path)]);
  if (!info) throw new SlipwayError(`Source ${path} not found`);
  const { mode } = info;
  if (sha256 !== undefined) return { kind: 'file', name, mode, source: { kind: 'remote', path, sha256 } };
  if (info.type !== 'directory') throw new SlipwayError(`Cannot copy ${path}: it is neither a file nor a directory`);
  const [real, children] = await Promise.all([realPath(host, path), host.list(path)]);
  const reading = { ...rest, above: [...above, real.replace(/(?<=.)\/$/, '')] };
  const entries = await Promise.all(children.map((child) => remoteChild(host, child, reading)));
  return { kind: 'directory', name, mode, entries };
}

async function remoteChild(host: Host, path: string, reading: Required<Reading>): Promise<Entry> {
  if ((await host.stat(path))?.type !== 'link') return remoteEntry(host, path, reading);
  const leadsOn =
    reading.follow && (await host.stat(path, { follow: true })) && !reading.above.includes(await realPath(host, path));
  if (leadsOn) return remoteEntry(host, path, reading);
  return { kind: 'link', name: posix.basename(path), target: (await host.readLink(path)) ?? '' };
}
