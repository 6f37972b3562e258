import * as z from 'zod';
import { isImageDigest } from '../registry/reference.ts';

// A bundle is a plain tar file: the index, the index's sha256, and then each blob once, in the index's order.

export const BUNDLE_VERSION = 1;
export const INDEX_FILE = 'slipway-bundle.json';
export const INDEX_DIGEST_FILE = `${INDEX_FILE}.sha256`;

const digest = z.string().refine(isImageDigest);
const size = z.int().nonnegative();

const download = z.object({
  /** Without its login and query, which may be secrets. */
  url: z.string(),
  /** The digest of its query, if it has one. */
  query: digest.optional(),
  digest,
  /** Where the redirects ended, and the name that the server gave. */
  response: z.object({ url: z.string(), disposition: z.string() }).optional(),
});

const image = z.object({
  /** In full, as containerd keeps it. */
  name: z.string(),
  /** These three describe the registry's own manifest or index. */
  mediaType: z.string(),
  digest,
  size,
  /** Those whose manifests and layers are here. */
  architectures: z.array(z.string()),
});

export const headSchema = z.object({ format: z.literal('slipway-bundle'), version: z.int() });

export const indexSchema = headSchema.extend({
  downloads: z.array(download),
  images: z.array(image),
  /** What kubeadm listed for each set of settings, so that no kubeadm need run where the bundle is used. */
  kubeadm: z.array(z.object({ settings: z.string(), images: z.array(z.string()) })),
  blobs: z.array(z.object({ digest, size })),
});

export type BundleIndex = z.output<typeof indexSchema>;
export type BundledDownload = z.output<typeof download>;
export type BundledImage = z.output<typeof image>;

export const blobPath = (digest: string): string => `blobs/${digest.replace(':', '/')}`;
export const indexDigestLine = (sha256: string): Buffer => Buffer.from(`${sha256}  ${INDEX_FILE}\n`);
