import { posix } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { archiveMembers, type Listed, specialMember } from '../../host/archive.ts';
import type { Archive, Member, Request } from '../../host/change.ts';
import type { Host } from '../../host/host.ts';
import { applyMode, type Mode } from '../../host/mode.ts';
import type { Downloads } from '../download/downloads.ts';
import { DownloadError } from '../download/errors.ts';
import { controllerFetcher } from '../download/fetcher.ts';
import { listCachedTar, listTar, type TarEntry } from './tar-listing.ts';

export interface Machines {
  readonly host: Host;
  readonly controller: Host;
  readonly downloads: Downloads;
}

/** An archive that is on the controller or on the host. */
export interface ArchiveFile extends Archive {
  readonly source: Exclude<Archive['source'], { kind: 'bytes' }>;
}

const listings = new Map<string, Promise<Member[] | undefined>>();

/**
 * What unpacking gives, read where the archive is. A plan may have yet to put it on the host: then the controller reads
 * the same bytes from `origin`, and without those the answer is undefined.
 */
export async function membersOf(
  machines: Machines,
  archive: ArchiveFile,
  origin?: Request,
): Promise<Member[] | undefined> {
  const { host, controller, downloads } = machines;
  const { source, ...selection } = archive;
  if (source.kind === 'remote') {
    const found = await host.look(archiveMembers(source.path, selection));
    if (found || !origin || downloads.isOffline || !('sha256' in source)) return found;
    const twin = await fetchTwin(downloads, origin, source.sha256);
    return twin && membersOf(machines, { ...archive, source: twin });
  }
  const key = JSON.stringify([source.sha256, selection]);
  const { strip = 0, include = [], exclude = [], options = [] } = selection;
  const read = async () => {
    // Only the tools themselves know what their patterns and options mean.
    const isWhole = include.length + exclude.length + options.length === 0;
    const entries = isWhole && (await (source.url ? listCachedTar : listTar)(source.file));
    return entries ? unpacked(entries, strip) : controller.look(archiveMembers(source.file, selection));
  };
  const members = listings.get(key) ?? read();
  listings.set(key, members);
  members.catch(() => listings.delete(key));
  return members;
}

/** The controller may have no way to a server that the host can reach, so it does not wait long. */
function fetchTwin(downloads: Downloads, request: Request, digest: string): Promise<ArchiveFile['source'] | undefined> {
  return controllerFetcher(downloads)
    .fetch({ ...request, timeout: 3 }, { algorithm: 'sha256', digest })
    .catch((error) => (error instanceof DownloadError ? undefined : Promise.reject(error)));
}

export function withMode<Each extends Listed>(member: Each, mode: Mode | undefined): Each {
  if (mode === undefined || member.type === 'link') return member;
  return { ...member, mode: applyMode(mode, member.mode, { isDirectory: member.type === 'directory', umask: 0o022 }) };
}

/** The directories above a relative path, nearest first. */
export function parentsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === '.' ? [] : [parent, ...parentsOf(parent)];
}

export function withParents(members: readonly Member[]): Set<string> {
  return new Set(members.flatMap(({ path }) => [path, ...parentsOf(path)]));
}

/** The paths to omit, so that only `members` are unpacked. */
export function allBut(members: readonly Member[], all: readonly Member[]): string[] {
  const kept = withParents(members);
  return all.map(({ path }) => path).filter((path) => !kept.has(path));
}

function unpacked(entries: readonly TarEntry[], strip: number): Member[] {
  const members = new Map<string, Member>();
  for (const entry of entries) {
    const path = stripped(entry.name, strip);
    if (!path) continue;
    for (const parent of parentsOf(path).reverse()) {
      const above = members.get(parent) ?? { path: parent, type: 'directory', mode: 0o755, size: 0, mtime: 0 };
      if (above.type !== 'directory') throw leavesTarget(entry.name);
      members.set(parent, above);
    }
    const original = entry.type === 'Link' ? members.get(stripped(entry.target, strip)) : undefined;
    members.set(path, original ? { ...original, path } : memberFor(entry, path));
  }
  return [...members.values()];
}

function memberFor({ name, type, mode, size, mtime, sha256, target }: TarEntry, path: string): Member {
  if (type === 'Directory') return { path, type: 'directory', mode, size: 0, mtime };
  if (type === 'SymbolicLink') return { path, type: 'link', mode: 0o777, size: 0, mtime, target };
  if (type === 'Link') throw leavesTarget(name);
  if (!/^(Old|Contiguous)?File$/.test(type)) throw specialMember(name);
  return { path, type: 'file', mode, size, mtime, sha256 };
}

/** As tar counts the parts of a path: a leading `./` is one, and a leading `/` is not. */
function stripped(name: string, strip: number): string {
  const parts = name.split('/').filter(Boolean);
  if (parts.includes('..')) throw leavesTarget(name);
  return parts
    .slice(strip)
    .filter((part) => part !== '.')
    .join('/');
}

function leavesTarget(name: string): SlipwayError {
  return new SlipwayError(`The archive's member ${name} leads out of the directory that it is unpacked into`, {
    mend: 'Do not trust this archive.',
  });
}
