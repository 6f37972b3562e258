import * as z from 'zod';
import { SlipwayError } from '../../base/errors.ts';
import { isImageDigest } from './reference.ts';

export const MEDIA_TYPES = {
  ociIndex: 'application/vnd.oci.image.index.v1+json',
  ociManifest: 'application/vnd.oci.image.manifest.v1+json',
  dockerList: 'application/vnd.docker.distribution.manifest.list.v2+json',
  dockerManifest: 'application/vnd.docker.distribution.manifest.v2+json',
} as const;

/** An image's manifest, or an index of them, in the exact bytes that its digest is made of. */
export interface Manifest {
  readonly mediaType: string;
  readonly digest: string;
  readonly bytes: Buffer;
}

const platformSchema = z.object({ os: z.string(), architecture: z.string(), variant: z.string().optional() });
const descriptorSchema = z.object({
  mediaType: z.string(),
  digest: z.string().refine(isImageDigest),
  size: z.int().nonnegative(),
  platform: platformSchema.optional(),
});
const indexSchema = z.object({ manifests: z.array(descriptorSchema) });
const imageSchema = z.object({ config: descriptorSchema, layers: z.array(descriptorSchema).nullish() });
const kindSchema = z.object({
  schemaVersion: z.literal(2),
  mediaType: z.string().optional(),
  manifests: z.array(z.unknown()).optional(),
});

export type Platform = z.infer<typeof platformSchema>;
export type Descriptor = z.infer<typeof descriptorSchema>;

/** What a platform means when it names no variant. */
const USUAL_VARIANTS: Readonly<Record<string, string>> = { amd64: 'v1', arm64: 'v8', arm: 'v7' };

export function isIndex({ mediaType }: { readonly mediaType: string }): boolean {
  return mediaType === MEDIA_TYPES.ociIndex || mediaType === MEDIA_TYPES.dockerList;
}

/** Read from the bytes, which the digest covers, rather than from a header. Only OCI's documents may leave it out. */
export function mediaTypeOf(bytes: Buffer, subject: string): string {
  const { mediaType, manifests } = read(kindSchema, bytes, subject);
  const found = mediaType ?? (manifests ? MEDIA_TYPES.ociIndex : MEDIA_TYPES.ociManifest);
  if (!Object.values<string>(MEDIA_TYPES).includes(found)) throw unreadable(subject);
  return found;
}

export function descriptorOf({ mediaType, digest, bytes }: Manifest): Descriptor {
  return { mediaType, digest, size: bytes.length };
}

/** An image's config, and then its layers. */
export function blobsOf({ bytes, digest }: Manifest): Descriptor[] {
  const { config, layers } = read(imageSchema, bytes, digest);
  return [config, ...(layers ?? [])];
}

/** An index's entries. With a platform, those that containerd would consider on it. */
export function childrenOf({ bytes, digest }: Manifest, platform?: Platform): Descriptor[] {
  const { manifests } = read(indexSchema, bytes, digest);
  return manifests.filter((child) => !platform || !child.platform || runsOn(child.platform, platform));
}

/** A processor also runs what was built for its earlier variants. */
function runsOn(built: Platform, node: Platform): boolean {
  const variant = ({ architecture, variant }: Platform) =>
    (variant || (USUAL_VARIANTS[architecture] ?? '')).replace(/^v/, '');
  return built.os === node.os && built.architecture === node.architecture && variant(built) <= variant(node);
}

function read<Shape>(schema: z.ZodType<Shape>, bytes: Buffer, subject: string): Shape {
  try {
    return schema.parse(JSON.parse(bytes.toString()));
  } catch (cause) {
    throw unreadable(subject, cause);
  }
}

function unreadable(subject: string, cause?: unknown): SlipwayError {
  return new SlipwayError(`The manifest of ${subject} is neither OCI's nor Docker's schema 2`, {
    mend: 'Check that it is an image. If it is very old, push it again with a current tool.',
    cause,
  });
}
