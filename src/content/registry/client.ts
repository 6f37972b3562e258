import { Connection, type ConnectionOptions, RegistryError } from './connection.ts';
import { checkDigest, checked, digestOf } from './digest.ts';
import { type Manifest, mediaTypeOf } from './manifest.ts';
import { readAtMost } from './read-at-most.ts';
import { formatReference, isImageDigest, type Reference, type Repository } from './reference.ts';

export interface BlobStream {
  /** Unless the registry does not say. */
  readonly size: number | undefined;
  /** Throws in place of its last chunk if the digest is wrong. */
  readonly chunks: AsyncIterable<Buffer>;
}

/** The limit that the distribution spec suggests. */
const LARGEST_MANIFEST = 4 * 1024 * 1024;

/** Pulls from OCI registries, and checks every digest. It makes one try: an error's `mayPass` says if another is worth it. */
export class RegistryClient {
  private readonly connection: Connection;

  constructor(options: ConnectionOptions) {
    this.connection = new Connection(options);
  }

  /** By the reference's digest if it has one, else by its tag. */
  async manifest(reference: Reference): Promise<Manifest> {
    const name = formatReference(reference);
    const { headers, chunks } = await this.connection.request('GET', reference, manifestPath(reference));
    const bytes = await readAtMost(chunks, LARGEST_MANIFEST, `The manifest of ${name}`);
    const mediaType = mediaTypeOf(bytes, name);
    const expected = reference.digest ?? digestIn(headers);
    if (expected) checkDigest(bytes, expected, name);
    return { mediaType, digest: expected ?? digestOf(bytes), bytes };
  }

  /** What a tag points to now, if the registry says. Docker Hub does not count this as a pull. */
  async currentDigest(reference: Reference): Promise<string | undefined> {
    try {
      return digestIn((await this.connection.request('HEAD', reference, manifestPath(reference))).headers);
    } catch (error) {
      if (error instanceof RegistryError && (error.status === 405 || error.status === 501)) return undefined;
      throw error;
    }
  }

  async blob(from: Repository, digest: string): Promise<BlobStream> {
    const { headers, chunks } = await this.connection.request('GET', from, `blobs/${digest}`);
    const length = headers['content-length'];
    return {
      size: length === undefined ? undefined : Number(length),
      chunks: checked(chunks, digest, `a blob of ${from.registry}/${from.repository}`),
    };
  }

  /** Also ends the transfers that still run. */
  close(): Promise<void> {
    return this.connection.close();
  }
}

function manifestPath({ digest, tag }: Reference): string {
  return `manifests/${digest ?? tag}`;
}

function digestIn(headers: Readonly<Record<string, unknown>>): string | undefined {
  const digest = String(headers['docker-content-digest']);
  return isImageDigest(digest) ? digest : undefined;
}
