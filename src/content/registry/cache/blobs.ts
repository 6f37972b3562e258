import { createReadStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import type { RegistryClient } from '../client.ts';
import { checked, DigestError } from '../digest.ts';
import { formatReference, type Repository } from '../reference.ts';
import type { ByteRange, StoredBlob } from '../store.ts';
import type { CacheFolder } from './folder.ts';
import { Transfer } from './transfer.ts';

interface Lookup {
  readonly source: string;
  readonly found: Promise<StoredBlob>;
  readonly ended: Promise<unknown>;
}

/** Blobs by digest. Each is fetched once, however many clients and repositories ask for it. */
export class CachedBlobs {
  private readonly lookups = new Map<string, Lookup>();

  constructor(
    private readonly folder: CacheFolder,
    private readonly client: RegistryClient,
  ) {}

  async get(from: Repository, digest: string): Promise<StoredBlob> {
    const source = formatReference(from);
    const lookup = this.lookups.get(digest) ?? this.start(from, digest);
    try {
      return await lookup.found;
    } catch (error) {
      if (lookup.source === source) throw error;
      // That one repository lacks a blob says nothing of another.
      await lookup.ended;
      return this.get(from, digest);
    }
  }

  async settled(): Promise<void> {
    await Promise.all([...this.lookups.values()].map(({ ended }) => ended));
  }

  private start(from: Repository, digest: string): Lookup {
    const opened = this.open(from, digest);
    const found = opened.then((each) => (each instanceof Transfer ? each.blob() : each));
    const ended = opened
      .then((each) => (each instanceof Transfer ? each.ended : undefined))
      .catch(() => undefined)
      .finally(() => this.lookups.delete(digest));
    const lookup = { source: formatReference(from), found, ended };
    this.lookups.set(digest, lookup);
    return lookup;
  }

  private async open(from: Repository, digest: string): Promise<StoredBlob | Transfer> {
    const path = this.folder.pathOf('blobs', digest);
    const size = (await stat(path).catch(() => undefined))?.size;
    if (size) return { size, read: (range) => readKept(path, digest, size, range) };
    return new Transfer(await this.client.blob(from, digest), this.folder, path);
  }
}

/** A file that the disk has damaged is dropped, so that the client's next try fetches it anew. */
async function* readKept(path: string, digest: string, size: number, { start, end }: ByteRange): AsyncIterable<Buffer> {
  const chunks = createReadStream(path, { start, end: end - 1, highWaterMark: 256 * 1024 });
  try {
    yield* end - start === size ? checked(chunks, digest, path) : chunks;
  } catch (error) {
    if (error instanceof DigestError) await rm(path, { force: true });
    throw error;
  }
}
