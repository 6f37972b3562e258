import { blobsOf, childrenOf, type Descriptor, isIndex, type Manifest } from '../registry/manifest.ts';

export interface Parts {
  /** The image's own manifest or index, and those below it. */
  readonly manifests: readonly Manifest[];
  /** Configs and layers. There are none if the image is not built for the architecture. */
  readonly blobs: readonly Descriptor[];
}

/** What a Linux node of one architecture needs of an image. */
export async function partsOf(
  manifest: Manifest,
  architecture: string,
  load: (digest: string) => Promise<Manifest>,
): Promise<Parts> {
  if (!isIndex(manifest)) return { manifests: [manifest], blobs: blobsOf(manifest) };
  const children = await Promise.all(
    childrenOf(manifest, { os: 'linux', architecture }).map(async ({ digest }) =>
      partsOf(await load(digest), architecture, load),
    ),
  );
  return {
    manifests: [manifest, ...children.flatMap(({ manifests }) => manifests)],
    blobs: children.flatMap(({ blobs }) => blobs),
  };
}
