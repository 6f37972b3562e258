import type { FileInfo, Host } from '../../host/host.ts';
import { type PlacedFile, recordOf } from '../receipt.ts';
import { type Difference, obstacleOf } from './finding.ts';

export const ATTRIBUTES = ['mode', 'owner', 'group'] as const;

/** How a path differs from its record. Times do not count, and a directory, which others may use too, only has to be there. */
export async function differencesOf(host: Host, file: PlacedFile): Promise<Difference[]> {
  const info = await host.stat(file.path, { follow: file.type === 'directory' });
  if (!info) return [{ what: 'gone' }];
  if (info.type !== file.type) return [{ what: 'type', expected: file.type, found: info.type }];
  if (file.type === 'directory') return [];
  const now = recordOf(file, info);
  const attributes = ATTRIBUTES.map((what) => ({ what, expected: file[what], found: now[what] }));
  return [
    ...(await contentDifferences(host, file, info)),
    ...attributes.filter(({ expected, found }) => expected !== found),
  ];
}

async function contentDifferences(host: Host, file: PlacedFile, { size }: FileInfo): Promise<Difference[]> {
  if (file.type === 'link') {
    const found = await host.readLink(file.path);
    return found === file.target ? [] : [{ what: 'target', expected: file.target, found }];
  }
  try {
    return size === file.size && (await host.digest(file.path)) === file.sha256 ? [] : [{ what: 'bytes' }];
  } catch (error) {
    return [{ what: 'unreadable', found: obstacleOf(error).obstacle }];
  }
}

/** The record of a file that is sound, with the times that it has now. */
export function withTimes(file: PlacedFile, info: FileInfo | undefined): PlacedFile {
  return info && file.type !== 'directory' ? { ...file, mtime: info.mtime, ctime: info.ctime } : file;
}
