import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import { type Listed, membersInPlace } from '../../host/archive.ts';
import type { FileInfo, Host } from '../../host/host.ts';
import { type ArchiveFile, parentsOf } from './members.ts';

export interface InPlace {
  readonly member: Listed;
  readonly path: string;
  readonly current: FileInfo;
}

/**
 * The members of an archive on the host, if tar finds that each is in its place with the right bytes. That takes one
 * reading of the archive, and no writing or hashing. Undefined means only that a closer look is needed.
 */
export async function allInPlace(host: Host, directory: string, archive: ArchiveFile): Promise<InPlace[] | undefined> {
  const { source, ...selection } = archive;
  if (source.kind !== 'remote' || selection.options?.length) return undefined;
  const listed = await host.look(membersInPlace(source.path, directory, selection));
  if (!listed) return undefined;
  const members = withImpliedDirectories(listed);
  const paths = members.map(({ path }) => posix.join(directory, path));
  const infos = await asOnDisk(host, paths);
  const found = members.flatMap((member, index) => {
    const current = infos[index];
    return current?.type === member.type ? [{ member, path: posix.join(directory, member.path), current }] : [];
  });
  return found.length === members.length ? found : undefined;
}

function withImpliedDirectories(listed: readonly Listed[]): Listed[] {
  const parents = listed.flatMap(({ path }) => parentsOf(path));
  const implied = parents.map((path): Listed => ({ path, type: 'directory', mode: 0o755 }));
  return [...new Map([...implied, ...listed].map((member) => [member.path, member])).values()];
}

/** Tools read what is on the disk, which a plan may be about to replace. Such paths give undefined. */
async function asOnDisk(host: Host, paths: readonly string[]): Promise<(FileInfo | undefined)[]> {
  const [inodes, infos] = await Promise.all([
    host.look({
      script: sh`printf '%s\\0' ${paths} | xargs -0 stat -c %i --`,
      parse: ({ stdout }) => stdout.split('\n').map(Number),
    }),
    Promise.all(paths.map((path) => host.stat(path))),
  ]);
  return infos.map((info, index) => (info?.inode === inodes[index] ? info : undefined));
}
