import { descriptorOf } from '../registry/manifest.ts';
import type { Bundle } from './bundle.ts';
import { type BundledImage, blobPath } from './format.ts';
import { partsOf } from './image-parts.ts';
import { namesOf } from './names.ts';
import { memberOf, tarStream } from './tar-stream.ts';

/** Some of a bundle's images as an OCI archive, with the registry's own manifests, and so with its digests. */
export async function* ociArchive(
  bundle: Bundle,
  images: readonly BundledImage[],
  architecture: string,
): AsyncGenerator<Buffer, void> {
  const load = (digest: string) => bundle.manifest(digest);
  const parts = await Promise.all(images.map(async ({ digest }) => partsOf(await load(digest), architecture, load)));
  const descriptors = parts.flatMap(({ manifests, blobs }) => [...manifests.map(descriptorOf), ...blobs]);
  const sizes = new Map(descriptors.map(({ digest, size }) => [digest, size]));
  const manifests = images.flatMap((image) => {
    const { mediaType, digest, size } = image;
    return namesOf(image).map((name) => ({
      mediaType,
      digest,
      size,
      annotations: { 'io.containerd.image.name': name },
    }));
  });
  yield* tarStream([
    memberOf('oci-layout', Buffer.from(JSON.stringify({ imageLayoutVersion: '1.0.0' }))),
    memberOf('index.json', Buffer.from(JSON.stringify({ schemaVersion: 2, manifests }))),
    ...[...sizes].map(([digest, size]) => ({ path: blobPath(digest), size, chunks: () => bundle.blob(digest) })),
  ]);
}
