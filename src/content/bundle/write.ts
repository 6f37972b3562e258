import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, SlipwayError } from '../../base/errors.ts';
import { digestOfBytes } from '../../host/source.ts';
import { checked } from '../registry/digest.ts';
import {
  BUNDLE_VERSION,
  type BundleIndex,
  blobPath,
  INDEX_DIGEST_FILE,
  INDEX_FILE,
  indexDigestLine,
} from './format.ts';
import { memberOf, tarStream } from './tar-stream.ts';

export interface Blob {
  readonly digest: string;
  readonly size: number;
  chunks(): AsyncIterable<Buffer>;
}

export interface Contents extends Pick<BundleIndex, 'downloads' | 'images' | 'kubeadm'> {
  readonly blobs: readonly Blob[];
}

/** The file appears whole or not at all, and the same contents give the same bytes. */
export async function writeBundle(file: string, contents: Contents, signal?: AbortSignal): Promise<BundleIndex> {
  const blobs = sortedBy([...new Map(contents.blobs.map((blob) => [blob.digest, blob])).values()], (b) => b.digest);
  const index: BundleIndex = {
    format: 'slipway-bundle',
    version: BUNDLE_VERSION,
    downloads: sortedBy(contents.downloads, ({ url, query }) => `${url} ${query}`),
    images: sortedBy(contents.images, ({ name }) => name),
    kubeadm: sortedBy(contents.kubeadm, ({ settings }) => settings),
    blobs: blobs.map(({ digest, size }) => ({ digest, size })),
  };
  const text = Buffer.from(`${JSON.stringify(index, undefined, 2)}\n`);
  const members = [
    memberOf(INDEX_FILE, text),
    memberOf(INDEX_DIGEST_FILE, indexDigestLine(digestOfBytes(text))),
    ...blobs.map(({ digest, size, chunks }) => ({
      path: blobPath(digest),
      size,
      chunks: () => checked(chunks(), digest, 'a file of the download cache'),
    })),
  ];
  const staging = `${file}.partial-${randomUUID().slice(0, 8)}`;
  try {
    // It may hold what was fetched with a login.
    await pipeline(tarStream(members), createWriteStream(staging, { flags: 'wx', mode: 0o600, flush: true }), {
      signal,
    });
    await rename(staging, file);
    return index;
  } catch (cause) {
    await rm(staging, { force: true }).catch(() => undefined);
    if (!codeOf(cause) || signal?.aborted) throw cause;
    throw new SlipwayError(`Cannot write ${file}: ${messageOf(cause)}`, {
      mend: 'Name a file in a folder that you can write to and that has room.',
      cause,
    });
  }
}

function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return items.toSorted((one, other) => (keyOf(one) < keyOf(other) ? -1 : 1));
}
