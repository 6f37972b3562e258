import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import { type Comparison, compareMembers } from '../../content/archive/compare.ts';
import type { InPlace } from '../../content/archive/in-place.ts';
import { knownInPlace } from '../../content/archive/known-archive.ts';
import { type ArchiveFile, allBut, type Machines, membersOf, withMode } from '../../content/archive/members.ts';
import { firstFileName } from '../../host/archive.ts';
import type { Member, Request } from '../../host/change.ts';
import { ensureAttributes, type Wanted } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';

interface Options extends Wanted {
  readonly keepNewer: boolean;
  /** Where the archive was downloaded from. */
  readonly origin?: Request;
}

/** Unpacks the members that differ, and says whether it changed anything. */
export async function ensureUnpacked(
  machines: Machines,
  path: string,
  archive: ArchiveFile,
  options: Options,
): Promise<boolean> {
  const { host } = machines;
  const { mode, owner, group, keepNewer, origin } = options;
  const modes = { fileMode: mode, directoryMode: mode };
  const change = { kind: 'unpack', path, ...archive, ...modes, owner, group, keepOwners: true } as const;
  const isPlain = !keepNewer && [mode, owner, group].every((each) => each === undefined);
  const [isAhead, isMissing] = await Promise.all([
    !origin && isYetToCome(host, archive),
    isPlainlyMissing(host, path, archive),
  ]);
  if (isPlain && isMissing && !isAhead) {
    let listing: Promise<Member[] | undefined> | undefined;
    return host.apply({ ...change, findMembers: () => (listing ??= membersOf(machines, archive)) }).then(() => true);
  }
  const inPlace = !(isAhead || isMissing || keepNewer) && (await knownInPlace(machines, path, archive));
  if (inPlace) {
    const adjusting = inPlace.map((each) => adjust(host, { ...each, member: withMode(each.member, mode) }, options));
    return (await Promise.all(adjusting)).includes(true);
  }
  const all = isAhead ? undefined : await membersOf(machines, archive, origin);
  if (!all) return host.apply(change).then(() => true);

  const wanted = all.map((member) => withMode(member, mode));
  const compared = (await compareMembers(host, path, wanted)).filter((each) => !(keepNewer && isNewer(each)));
  const members = compared.filter(({ isSame }) => !isSame).map(({ member }) => member);
  if (members.length > 0) await host.apply({ ...change, members, omit: allBut(members, all) });
  const adjusted = await Promise.all(
    compared.map(({ isSame, current, ...each }) => isSame && current && adjust(host, { ...each, current }, options)),
  );
  return members.length > 0 || adjusted.includes(true);
}

/** A directory that was there keeps its mode unless the task names one. */
async function adjust(host: Host, { member, path, current }: InPlace, wanted: Wanted): Promise<boolean> {
  const mode = member.type === 'directory' ? wanted.mode : member.mode;
  return ensureAttributes(host, member.type === 'directory' ? `${path}/` : path, current, { ...wanted, mode });
}

function isNewer({ member, current }: Comparison): boolean {
  return current?.type === 'file' && Math.floor(current.mtime) > member.mtime;
}

/** Tools read the file that is on the disk, which a plan may be about to replace. */
async function isYetToCome(host: Host, { source }: ArchiveFile): Promise<boolean> {
  if (source.kind !== 'remote') return false;
  const [info, onDisk] = await Promise.all([
    host.stat(source.path, { follow: true }),
    host.look({
      script: sh`stat -L -c %i -- ${source.path}`,
      parse: ({ stdout }) => Number(stdout),
      onBare: () => Number.NaN,
    }),
  ]);
  return info?.inode !== onDisk;
}

/** When the first file of an archive on the host is not in its place, reading all the others would tell nothing more. */
async function isPlainlyMissing(host: Host, directory: string, archive: ArchiveFile): Promise<boolean> {
  const { source, strip = 0, include = [], exclude = [], options = [] } = archive;
  if (source.kind !== 'remote' || include.length + exclude.length + options.length > 0) return false;
  const name = (await host.look(firstFileName(source.path))) ?? '';
  // The tools escape other characters in their listings.
  if (!/^[\w./+@ -]+$/.test(name)) return false;
  return !(await host.stat(posix.join(directory, ...name.split('/').filter(Boolean).slice(strip))));
}
