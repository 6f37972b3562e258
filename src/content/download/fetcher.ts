import { randomBytes } from 'node:crypto';
import { shownUrl } from '../../base/url.ts';
import type { Checksum, HostDownload, KnownSource, Request } from '../../host/change.ts';
import { remoteText } from '../../host/download.ts';
import { CommandError } from '../../host/errors.ts';
import type { Algorithm, Host } from '../../host/host.ts';
import { fileNameOf } from './address.ts';
import { findDigest } from './checksum-file.ts';
import type { Downloads } from './downloads.ts';
import { DownloadError, statusMend, wrongDigest } from './errors.ts';

export type Fetched = Exclude<KnownSource, { kind: 'bytes' }>;

/** Gets checked files from the network, for one task on one host. */
export interface Fetcher {
  /** It can read no checksum file, and needs none. */
  readonly isOffline?: boolean;
  text(request: Request): Promise<string>;
  fetch(request: Request, checksum?: Checksum): Promise<Fetched>;
  /** Called when the fetched files are no longer needed. */
  release(): Promise<void>;
}

export function controllerFetcher(downloads: Downloads): Fetcher {
  return {
    text: (request) => downloads.text(request),
    async fetch(request, checksum) {
      const { file, size, sha256 } = await downloads.fetch(request, checksum);
      return { kind: 'local', file, size, sha256, url: shownUrl(request.url) };
    },
    release: () => Promise.resolve(),
  };
}

/** Files wait in /var/tmp, since /tmp may be memory. */
export function hostFetcher(host: Host, tool: HostDownload['tool']): Fetcher {
  const waiting: string[] = [];
  return {
    text: (request) => onHost(request, host.look(remoteText({ tool, request }))),
    async fetch(request, checksum) {
      const path = `/var/tmp/.slipway-${randomBytes(6).toString('hex')}`;
      const source = { kind: 'download', tool, request, checksum } as const;
      await onHost(request, host.apply({ kind: 'write', path, source, mode: 0o600, bookkeeping: true }));
      waiting.push(path);
      const sha256 = checksum?.algorithm === 'sha256' ? checksum.digest : await host.digest(path);
      if (sha256 === undefined) throw new DownloadError(request, `something else removed ${path}`);
      return { kind: 'remote', path, sha256, url: shownUrl(request.url) };
    },
    async release() {
      await Promise.all(waiting.splice(0).map((path) => host.apply({ kind: 'remove', path, bookkeeping: true })));
    },
  };
}

/** Words the failure of a host's own download as that of any other. */
export async function onHost<Result>(request: Request, download: Promise<Result>): Promise<Result> {
  try {
    return await download;
  } catch (cause) {
    if (!(cause instanceof CommandError)) throw cause;
    const { stderr } = cause.output;
    const [, algorithm, found = '', expected = ''] = /^the (\w+) is (\w+), not (\w+)$/m.exec(stderr) ?? [];
    if (algorithm) throw wrongDigest(request, algorithm, found, expected);
    const status = Number(/(?:error:|HTTP\/\S+) ([45]\d\d)/.exec(stderr)?.[1]) || undefined;
    const lines = new Set(stderr.split('\n').map((line) => line.trim()));
    const reason = [...lines]
      .filter(Boolean)
      .join('; ')
      .replace(/\w+:\/\/\S+/g, shownUrl);
    throw new DownloadError(request, reason, { status, mend: cause.mend ?? statusMend(status), cause });
  }
}

/** The digest that the checksum file at `list` gives for the file at `url`. */
export async function listedChecksum(
  fetcher: Fetcher,
  list: Request,
  url: string,
  algorithm: Algorithm,
): Promise<Checksum> {
  const digest = findDigest(await fetcher.text(list), fileNameOf(url), algorithm);
  if (digest) return { algorithm, digest };
  throw new DownloadError({ url }, `${shownUrl(list.url)} has no ${algorithm} for ${fileNameOf(url)}`, {
    mend: 'Check that it is the checksum file of this release.',
  });
}
