import { InputError } from '../../base/errors.ts';
import { type Bundle, openBundle } from '../bundle/bundle.ts';
import { partsOf } from '../bundle/image-parts.ts';
import { nameByDigest } from '../bundle/names.ts';
import type { Manifest } from './manifest.ts';
import { formatReference, parseReference } from './reference.ts';
import type { ImageStore } from './store.ts';

/** A bundle's images, for a mirror. Its downloads, which may have been fetched with a login, are not served. */
export async function openBundleStore(file: string): Promise<ImageStore> {
  const bundle = await openBundle(file);
  try {
    await bundle.verify();
    return await storeOf(bundle);
  } catch (error) {
    await bundle.close();
    throw error;
  }
}

async function storeOf(bundle: Bundle): Promise<ImageStore> {
  const { images } = bundle.index;
  if (images.length === 0) throw new InputError(`The bundle ${bundle.file} holds no image`);
  const manifests = new Map<string, Manifest>();
  const blobs = new Set<string>();
  for (const { name, digest, architectures } of images) {
    const root = await bundle.manifest(digest);
    manifests.set(name, root);
    for (const architecture of architectures) {
      const parts = await partsOf(root, architecture, (child) => bundle.manifest(child));
      for (const part of parts.manifests) manifests.set(nameByDigest({ name, digest: part.digest }), part);
      for (const part of parts.blobs) blobs.add(part.digest);
    }
  }
  return {
    registries: [...new Set(images.map(({ name }) => parseReference(name).registry))],
    manifest: async (reference) => manifests.get(formatReference(reference)),
    async blob(_from, digest) {
      const size = blobs.has(digest) ? bundle.sizeOf(digest) : undefined;
      if (size === undefined) return undefined;
      return { size, read: ({ start, end }) => bundle.blob(digest, { start, end: end - 1 }) };
    },
    close: () => bundle.close(),
  };
}
