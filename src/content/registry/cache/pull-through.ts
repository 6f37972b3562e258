import { RegistryClient } from '../client.ts';
import { RegistryError } from '../connection.ts';
import type { ImageStore } from '../store.ts';
import { CachedBlobs } from './blobs.ts';
import { CacheFolder } from './folder.ts';
import { CachedManifests, type StaleOptions } from './manifests.ts';

export interface PullThroughOptions extends StaleOptions {
  /** The cache's folder. */
  readonly cache: string;
  /** Where each registry that may be asked answers. */
  readonly endpoints: ReadonlyMap<string, URL>;
  readonly env: NodeJS.ProcessEnv;
}

/** A store that fetches what it lacks from upstream registries, and keeps it on disk. */
export async function openPullThrough(options: PullThroughOptions): Promise<ImageStore> {
  const folder = await CacheFolder.open(options.cache);
  const client = new RegistryClient(options);
  const [manifests, blobs] = [new CachedManifests(folder, client, options), new CachedBlobs(folder, client)];
  return {
    registries: [...options.endpoints.keys()],
    manifest: (reference) => manifests.get(reference).catch(absent),
    blob: (from, digest) => blobs.get(from, digest).catch(absent),
    async close() {
      await client.close();
      await Promise.all([manifests.settled(), blobs.settled()]);
    },
  };
}

function absent(error: unknown): undefined {
  if (error instanceof RegistryError && error.status === 404) return undefined;
  throw error;
}
