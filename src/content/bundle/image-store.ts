import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import pLimit from 'p-limit';
import * as z from 'zod';
import { SlipwayError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { Cache, type Cached } from '../download/cache.ts';
import type { DownloadsOptions } from '../download/downloads.ts';
import { Meter } from '../download/progress.ts';
import { retrying } from '../download/retry.ts';
import { RegistryClient } from '../registry/client.ts';
import type { ConnectionOptions } from '../registry/connection.ts';
import { splitDigest } from '../registry/digest.ts';
import { type Descriptor, descriptorOf, isIndex, type Manifest } from '../registry/manifest.ts';
import { formatReference, parseReference, type Reference } from '../registry/reference.ts';
import type { BundledImage } from './format.ts';
import { partsOf } from './image-parts.ts';
import type { Blob } from './write.ts';

const TRANSFERS_AT_ONCE = 6;
const builtFor = z.object({ architecture: z.string() });

export const blobOf = (digest: string, { file, size }: Cached): Blob => ({
  digest,
  size,
  chunks: () => createReadStream(file, { highWaterMark: 1024 * 1024 }),
});

/** Gathers images from their registries into the download cache, each part once. */
export class ImageStore {
  readonly images = new Map<string, BundledImage>();
  readonly blobs = new Map<string, Blob>();
  private readonly manifests = new Map<string, Promise<Manifest>>();
  private readonly transfers = new Map<string, Promise<Cached>>();
  private readonly limit = pLimit(TRANSFERS_AT_ONCE);
  private readonly closing = new AbortController();
  private readonly client: RegistryClient;
  private readonly cache: Cache;

  constructor(private readonly options: DownloadsOptions & ConnectionOptions) {
    this.client = new RegistryClient(options);
    this.cache = new Cache(options.cache);
  }

  async add(name: string, architecture: string): Promise<BundledImage> {
    const reference = parseReference(name);
    const root = await this.manifest(reference);
    const load = (digest: string) => this.manifest({ ...reference, digest });
    const { manifests, blobs } = await partsOf(root, architecture, load);
    const [config] = blobs;
    if (!config || !(isIndex(root) || (await this.isBuiltFor(architecture, reference, config)))) {
      throw new SlipwayError(`The image ${name} is not built for linux/${architecture}`, {
        mend: 'Name another image for the hosts of that architecture.',
      });
    }
    await Promise.all(blobs.map((blob) => this.blob(reference, blob)));
    for (const { digest, bytes } of manifests)
      this.blobs.set(digest, { digest, size: bytes.length, chunks: () => Readable.from([bytes]) });
    const architectures = [...new Set([architecture, ...(this.images.get(name)?.architectures ?? [])])].sort();
    const image = { name, ...descriptorOf(root), architectures };
    this.images.set(name, image);
    return image;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.client.close();
    await Promise.allSettled(this.transfers.values());
  }

  /** A tag is asked for once, so that all hosts get the same image even if it moves. */
  private manifest(reference: Reference): Promise<Manifest> {
    const name = formatReference(reference);
    const manifest = this.manifests.get(name) ?? this.inTurn(() => this.client.manifest(reference));
    this.manifests.set(name, manifest);
    return manifest;
  }

  private async isBuiltFor(architecture: string, from: Reference, config: Descriptor): Promise<boolean> {
    const text = await readFile((await this.blob(from, config)).file, 'utf8');
    return builtFor.safeParse(parseJson(text)).data?.architecture === architecture;
  }

  private async blob(from: Reference, descriptor: Descriptor): Promise<Cached> {
    const { digest } = descriptor;
    const transfer = this.transfers.get(digest) ?? this.inTurn(() => this.transfer(from, descriptor));
    this.transfers.set(digest, transfer);
    this.blobs.set(digest, blobOf(digest, await transfer));
    return transfer;
  }

  private async transfer(from: Reference, { digest, size }: Descriptor): Promise<Cached> {
    const cached = await this.cache.find(splitDigest(digest).hex);
    if (cached) return cached;
    const meter = new Meter(formatReference(from), this.options.onProgress);
    const { chunks } = await this.client.blob(from, digest);
    // The client has checked the digest.
    return this.cache.add(meter.count(chunks, size), () => Promise.resolve());
  }

  private inTurn<Result>(attempt: () => Promise<Result>): Promise<Result> {
    const { signal } = this.closing;
    return this.limit(() => {
      signal.throwIfAborted();
      return retrying(attempt, signal, this.options.backOff);
    });
  }
}
