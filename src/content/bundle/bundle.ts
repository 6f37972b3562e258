import { createHash } from 'node:crypto';
import { InputError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { digestOfBytes } from '../../host/source.ts';
import { type Manifest, mediaTypeOf } from '../registry/manifest.ts';
import { normalName } from '../registry/reference.ts';
import { ArchiveFile, type Span } from './archive-file.ts';
import {
  BUNDLE_VERSION,
  type BundledImage,
  type BundleIndex,
  blobPath,
  headSchema,
  INDEX_DIGEST_FILE,
  INDEX_FILE,
  indexDigestLine,
  indexSchema,
} from './format.ts';
import { nameByDigest } from './names.ts';

/** Both ends count, as in an HTTP range. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Checks the index and the archive's shape. Only `verify` reads the blobs. */
export async function openBundle(file: string): Promise<Bundle> {
  const archive = await ArchiveFile.open(file);
  try {
    const index = await readIndex(archive);
    const spans = new Map<string, Span>();
    for (const { digest, size } of index.blobs) {
      const span = await archive.next(blobPath(digest));
      if (span?.size !== size) throw archive.damaged(`${digest} is not where its index says`);
      spans.set(digest, span);
    }
    await archive.expectEnd();
    const lost = [...index.downloads, ...index.images].find(({ digest }) => !spans.has(digest));
    if (lost) throw archive.damaged(`it lacks ${lost.digest}`);
    return new Bundle(archive, index, spans);
  } catch (error) {
    await archive.close();
    throw error;
  }
}

export class Bundle {
  constructor(
    private readonly archive: ArchiveFile,
    readonly index: BundleIndex,
    private readonly spans: ReadonlyMap<string, Span>,
  ) {}

  get file(): string {
    return this.archive.name;
  }

  /** By any form of its name. A digest also finds an image that came by a tag. */
  image(name: string): BundledImage | undefined {
    const wanted = normalName(name);
    const { images } = this.index;
    return images.find((image) => image.name === wanted) ?? images.find((image) => nameByDigest(image) === wanted);
  }

  /** Undefined for a blob that is not here. */
  sizeOf(digest: string): number | undefined {
    return this.spans.get(digest)?.size;
  }

  blob(digest: string, range?: Range): AsyncIterable<Buffer> {
    const span = this.spans.get(digest);
    if (!span) throw this.archive.damaged(`it lacks ${digest}`);
    const { start = 0, end = span.size } = range ?? {};
    return this.archive.chunks({ offset: span.offset + start, size: Math.min(end + 1, span.size) - start });
  }

  async manifest(digest: string): Promise<Manifest> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.blob(digest)) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    return { mediaType: mediaTypeOf(bytes, digest), digest, bytes };
  }

  /** Holds every blob against its digest. */
  async verify(): Promise<void> {
    for (const digest of this.spans.keys()) {
      const [algorithm = '', expected] = digest.split(':');
      const hash = createHash(algorithm);
      for await (const chunk of this.blob(digest)) hash.update(chunk);
      if (hash.digest('hex') === expected) continue;
      const url = this.index.downloads.find((download) => download.digest === digest)?.url;
      throw this.archive.damaged(`${url ?? `the image's part ${digest}`} was altered`);
    }
  }

  close(): Promise<void> {
    return this.archive.close();
  }
}

async function readIndex(archive: ArchiveFile): Promise<BundleIndex> {
  const span = await archive.next(INDEX_FILE);
  if (!span) {
    throw new InputError(`${archive.name} is not a bundle`, {
      mend: 'Name the file as `slipway bundle` wrote it: not compressed, and not packed anew.',
    });
  }
  const digestSpan = await archive.next(INDEX_DIGEST_FILE);
  const bytes = await archive.read(span);
  const isSound = digestSpan && indexDigestLine(digestOfBytes(bytes)).equals(await archive.read(digestSpan));
  if (!isSound) throw archive.damaged('its index was altered');
  const json = parseJson(bytes.toString());
  const version = headSchema.safeParse(json).data?.version ?? BUNDLE_VERSION;
  if (version !== BUNDLE_VERSION) {
    throw new InputError(
      `The bundle ${archive.name} has version ${version}, and this Slipway reads ${BUNDLE_VERSION}`,
      {
        mend: 'Use the Slipway that made it.',
      },
    );
  }
  const { data } = indexSchema.safeParse(json);
  if (!data) throw archive.damaged('its index cannot be read');
  return data;
}
