import { posix } from 'node:path';
import type { Listed } from '../../host/archive.ts';
import type { Host } from '../../host/host.ts';
import { fileStamps } from '../../host/stamps.ts';
import { BIG_BYTES, knownDigests } from '../known-digests.ts';
import { allInPlace, type InPlace } from './in-place.ts';
import type { ArchiveFile, Machines } from './members.ts';

interface Known extends Listed {
  readonly size: number;
  /** A file's sha256, or a link's target. */
  readonly content: string | undefined;
}

/**
 * As `allInPlace`, but a big archive is decompressed only until tar has once found it in place, on any host. The files
 * there then tell what it holds, and the controller remembers that by the archive's digest.
 */
export async function knownInPlace(
  machines: Machines,
  directory: string,
  archive: ArchiveFile,
): Promise<InPlace[] | undefined> {
  const { host, downloads } = machines;
  const { source, ...selection } = archive;
  const compare = () => allInPlace(host, directory, archive);
  if (source.kind !== 'remote' || 'sha256' in source || selection.options?.length) return compare();
  if (((await host.stat(source.path, { follow: true }))?.size ?? 0) < BIG_BYTES) return compare();

  const digest = knownDigests(machines);
  const memory = downloads.memory<Known[]>('archives-1');
  const keyNow = async () => JSON.stringify([await digest(source.path), selection]);
  const contentOf = ({ member, path }: InPlace) =>
    member.type === 'file' ? digest(path) : member.type === 'link' ? host.readLink(path) : undefined;

  const key = await keyNow();
  const known = await memory.recall(key);
  if (known) {
    const found = await locate(host, directory, known);
    const contents = await Promise.all(found?.map(contentOf) ?? []);
    return known.every(({ content }, index) => content === contents[index]) ? found : undefined;
  }

  const { settledBefore } = await host.look(fileStamps([source.path]));
  const found = await compare();
  if (!found || !(await areSettled(host, found, settledBefore))) return found;
  const members = await Promise.all(
    found.map(async (each) => ({ ...each.member, size: each.current.size, content: await contentOf(each) })),
  );
  // What was hashed must be what tar compared.
  if ((await areSettled(host, found, settledBefore)) && (await keyNow()) === key) await memory.keep(key, members);
  return found;
}

/** Undefined unless each member's place holds something of its type and size. */
async function locate(host: Host, directory: string, members: readonly Known[]): Promise<InPlace[] | undefined> {
  const found = await Promise.all(
    members.map(async (member) => {
      const path = posix.join(directory, member.path);
      const current = await host.stat(path);
      const fits = current?.type === member.type && (member.type !== 'file' || current.size === member.size);
      return fits ? { member, path, current } : undefined;
    }),
  );
  return found.every((each) => each !== undefined) ? found : undefined;
}

async function areSettled(host: Host, found: readonly InPlace[], before: number): Promise<boolean> {
  const each = found.map(async ({ path, current }) => {
    const info = await host.stat(path);
    return info?.inode === current.inode && info.ctime < before;
  });
  return !(await Promise.all(each)).includes(false);
}
