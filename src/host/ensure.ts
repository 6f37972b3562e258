import { posix } from 'node:path';
import { SlipwayError } from '../base/errors.ts';
import { account } from './account.ts';
import type { Attributes, Source, Write } from './change.ts';
import type { FileInfo, Host } from './host.ts';
import { applyMode, type Mode } from './mode.ts';
import { sha256Of } from './source.ts';

/** Attributes as a user asks for them. */
export interface Wanted {
  readonly mode?: Mode;
  readonly owner?: string;
  readonly group?: string;
}

/** Each of these looks first, makes the smallest change, and says whether it made one. */
export async function ensureFile(
  host: Host,
  path: string,
  source: Source,
  wanted: Wanted & { readonly validate?: string } = {},
): Promise<boolean> {
  const [current, digest] = await Promise.all([host.stat(path), host.digest(path)]);
  if (current?.type === 'file' && digest === sha256Of(source)) return ensureAttributes(host, path, current, wanted);
  await replaceFile(host, path, current, source, wanted);
  return true;
}

/** Writes a file that is known to differ. One that is there already keeps the attributes that are not asked for. */
export async function replaceFile(
  host: Host,
  path: string,
  current: FileInfo | undefined,
  source: Source,
  { validate, mayOverwrite, ...wanted }: Wanted & Pick<Write, 'validate' | 'mayOverwrite'> = {},
): Promise<void> {
  if (current?.type === 'directory') {
    throw new SlipwayError(`Cannot write ${path}: it is a directory`, {
      mend: 'Name a file in it, or remove it first.',
    });
  }
  const kept = current?.type === 'file' ? current : undefined;
  const owners = kept && (await ownersToKeep(host, kept));
  const mode = (await bitsFor(host, wanted.mode, kept ?? 'file')) ?? kept?.mode;
  const owner = wanted.owner ?? owners?.owner;
  const group = wanted.group ?? owners?.group;
  await host.apply({ kind: 'write', path, source, mode, owner, group, validate, mayOverwrite });
}

/** Only root may give a file away; anyone else may keep its group if it is one of theirs. */
async function ownersToKeep(host: Host, { owner, group, gid }: FileInfo): Promise<Attributes> {
  const user = await host.look(account);
  if (user.uid === 0) return { owner, group };
  return gid !== user.gid && user.gids.includes(gid) ? { group } : {};
}

export async function ensureAttributes(host: Host, path: string, current: FileInfo, wanted: Wanted): Promise<boolean> {
  const differs = (name: string | undefined, ...now: (string | number)[]) =>
    name === undefined || now.map(String).includes(name) ? undefined : name;
  const owner = differs(wanted.owner, current.owner, current.uid);
  const group = differs(wanted.group, current.group, current.gid);
  // A link has no mode of its own on Linux.
  const bits = current.type === 'link' ? undefined : await bitsFor(host, wanted.mode, current);
  const isChowned = owner !== undefined || group !== undefined;
  const mode = bits !== current.mode || (isChowned && bits > 0o777) ? bits : undefined;
  if (mode === undefined && !isChowned) return false;
  await host.apply({ kind: 'attributes', path, mode, owner, group });
  return true;
}

/** Makes a directory and those above it that are missing, all with the wanted attributes. One that exists is left as it is. */
export async function ensureDirectory(host: Host, path: string, wanted: Wanted = {}): Promise<boolean> {
  const missing: string[] = [];
  for (let next = posix.normalize(path).replace(/(?<=.)\/$/, ''); ; next = posix.dirname(next)) {
    const current = await host.stat(next, { follow: true });
    if (current?.type === 'directory') break;
    if (current || next === posix.dirname(next)) {
      throw new SlipwayError(`Cannot make the directory ${path}: ${next} is not a directory`, {
        mend: 'Remove it first.',
      });
    }
    missing.unshift(next);
  }
  if (missing.length === 0) return false;
  const attributes: Attributes = {
    mode: await bitsFor(host, wanted.mode, 'directory'),
    owner: wanted.owner,
    group: wanted.group,
  };
  for (const directory of missing) await host.apply({ kind: 'directory', path: directory, ...attributes });
  return true;
}

export async function ensureAbsent(host: Host, path: string): Promise<boolean> {
  if (!(await host.stat(path))) return false;
  await host.apply({ kind: 'remove', path });
  return true;
}

/** A symbolic mode builds on the bits that the file has, or on those that a new one of its type would get. */
async function bitsFor(
  host: Host,
  mode: Mode | undefined,
  file: FileInfo | 'file' | 'directory',
): Promise<number | undefined> {
  if (typeof mode !== 'string') return mode;
  const { umask } = await host.look(account);
  const isDirectory = (typeof file === 'string' ? file : file.type) === 'directory';
  const current = typeof file === 'string' ? (isDirectory ? 0o777 : 0o666) & ~umask : file.mode;
  return applyMode(mode, current, { isDirectory, umask });
}
