import { posix } from 'node:path';
import { shownUrl } from '../base/url.ts';
import type { Attributes, Change, Source, Unpack } from './change.ts';
import type { FileInfo, Host } from './host.ts';
import { formatMode } from './mode.ts';
import { NO_DIGEST } from './source.ts';
import { diffOf } from './text-diff.ts';

export interface Transition {
  readonly from?: string;
  readonly to: string;
}

export interface FileEffect {
  readonly kind: 'file';
  readonly action: 'create' | 'change' | 'remove';
  readonly type: FileInfo['type'];
  readonly path: string;
  readonly mode?: Transition;
  readonly owner?: Transition;
  readonly group?: Transition;
  readonly target?: Transition;
  /** Of a file whose bytes are written: `text` has a `diff`; `binary` is also text that is too long for one. */
  readonly content?: 'text' | 'binary' | 'hidden' | 'unknown';
  /** The hunks of a unified diff. */
  readonly diff?: string;
}

export interface DownloadEffect {
  readonly kind: 'download';
  readonly url: string;
  readonly version?: string;
  /** As in `sha256:...`; absent where none is asked for and the file has not been fetched. */
  readonly digest?: string;
}

export interface ToolEffect {
  readonly kind: 'package' | 'service' | 'system' | 'command';
  readonly summary: string;
  readonly reason?: string;
  readonly diff?: string;
}

/** A change as it is shown to people, and as a plan's JSON has it. */
export type Effect = FileEffect | DownloadEffect | ToolEffect;

/** What a change that is about to be made will do to the host as it is now. */
export async function effectsOf(host: Host, change: Change): Promise<Effect[]> {
  if (change.kind === 'command') return [{ kind: 'command', summary: change.summary }];
  if ('script' in change)
    return [{ kind: change.kind, summary: change.summary, reason: change.reason, diff: change.diff }];
  if (change.bookkeeping) return [];
  if (change.kind === 'unpack') return [...downloadOf(change.source), ...(await unpacked(host, change))];

  const current = await host.stat(change.path);
  const file = (type: FileInfo['type'], wanted: Attributes = {}) => fileEffect(change.path, type, current, wanted);
  switch (change.kind) {
    case 'write':
      return [...downloadOf(change.source), { ...file('file', change), ...(await diffOf(host, change, current)) }];
    case 'directory':
      return [file('directory', change)];
    case 'link':
      return [
        {
          ...file(change.hard ? 'file' : 'link'),
          target: { from: await host.readLink(change.path), to: change.target },
        },
      ];
    case 'attributes':
      return [file(current?.type ?? 'file', change)];
    case 'times':
      return [file(current?.type ?? 'file')];
    case 'remove':
      return current ? [{ ...file(current.type), action: 'remove' }] : [];
  }
}

function fileEffect(
  path: string,
  type: FileInfo['type'],
  current: FileInfo | undefined,
  wanted: Attributes,
): FileEffect {
  const transition = (from: string | undefined, to: string | undefined) =>
    to === undefined || to === from ? undefined : { from, to };
  return {
    kind: 'file',
    action: current ? 'change' : 'create',
    type,
    // A backup's name has the time in it, which would make every plan differ from the last.
    path: path
      .replace(/\.\d+\.\d{4}-\d\d-\d\d@[\d:]+~$/, '.TIME~')
      .replace(/(?<=\/backup-)\d{8}T\d{6}Z(?=\.tar\.gz$)/, 'TIME'),
    mode: transition(
      current && formatMode(current.mode),
      wanted.mode === undefined ? undefined : formatMode(wanted.mode),
    ),
    owner: transition(current?.owner, wanted.owner),
    group: transition(current?.group, wanted.group),
  };
}

async function unpacked(host: Host, change: Unpack): Promise<FileEffect[]> {
  const { path, owner, group, members = await change.findMembers?.() } = change;
  if (!members) return [{ kind: 'file', action: 'change', type: 'directory', path, content: 'unknown' }];
  const effects = members.map(async ({ type, mode, ...member }): Promise<FileEffect[]> => {
    const place = posix.join(path, member.path);
    const current = await host.stat(place);
    if (type === 'directory' && current) return [];
    const effect = fileEffect(place, type, current, { mode: type === 'link' ? undefined : mode, owner, group });
    return [type === 'file' ? { ...effect, content: 'binary' } : effect];
  });
  return (await Promise.all(effects)).flat();
}

function downloadOf(source: Source | Unpack['source']): DownloadEffect[] {
  const url = 'request' in source ? shownUrl(source.request.url) : 'url' in source ? source.url : undefined;
  if (url === undefined) return [];
  const checksum = 'checksum' in source && source.checksum;
  const digest = checksum
    ? `${checksum.algorithm}:${checksum.digest}`
    : 'sha256' in source && source.sha256 !== NO_DIGEST
      ? `sha256:${source.sha256}`
      : undefined;
  const version = /\d+\.\d+(?:\.\d+)?(?:-(?:alpha|beta|rc)\.?\d*)?/.exec(url.replace(/^\w+:\/\/[^/]*/, ''))?.[0];
  return [{ kind: 'download', url, version, digest }];
}
