import { readFile, rm } from 'node:fs/promises';
import { SlipwayError } from '../../../base/errors.ts';
import type { RegistryClient } from '../client.ts';
import { RegistryError } from '../connection.ts';
import { checkDigest } from '../digest.ts';
import { type Manifest, mediaTypeOf } from '../manifest.ts';
import { formatReference, isImageDigest, type Reference } from '../reference.ts';
import type { CacheFolder } from './folder.ts';

export interface StaleOptions {
  /** How many milliseconds an upstream gets to resolve a tag that the cache knows. */
  readonly patience?: number;
  /** A tag was answered from the cache, because of `reason`. */
  onStale(image: string, reason: string): void;
}

/** Well under the time after which containerd gives up on the mirror itself. */
const PATIENCE_MS = 5000;
/** With these an upstream is up, and says no. */
const VERDICTS = new Set([401, 403, 404]);

/** Manifests by digest, and what each tag last pointed to. */
export class CachedManifests {
  private readonly lookups = new Map<string, Promise<Manifest>>();

  constructor(
    private readonly folder: CacheFolder,
    private readonly client: RegistryClient,
    private readonly options: StaleOptions,
  ) {}

  get(reference: Reference): Promise<Manifest> {
    return reference.digest ? this.shared(reference, () => this.byDigest(reference)) : this.byTag(reference);
  }

  async settled(): Promise<void> {
    await Promise.allSettled(this.lookups.values());
  }

  private shared(reference: Reference, look: () => Promise<Manifest>): Promise<Manifest> {
    const key = formatReference(reference);
    const lookup = this.lookups.get(key) ?? look().finally(() => this.lookups.delete(key));
    this.lookups.set(key, lookup);
    return lookup;
  }

  private async byDigest(reference: Reference): Promise<Manifest> {
    return (await this.kept(reference.digest)) ?? this.fetch(reference);
  }

  private async byTag(reference: Reference): Promise<Manifest> {
    const last = await this.kept(await readFile(this.folder.tagPath(reference), 'utf8').catch(() => undefined));
    const current = this.shared(reference, () => this.resolve(reference, last));
    if (!last) return current;
    try {
      return await within(this.options.patience ?? PATIENCE_MS, current);
    } catch (error) {
      if (!(error instanceof SlipwayError) || VERDICTS.has(statusOf(error))) throw error;
      this.options.onStale(formatReference(reference), error.message);
      return last;
    }
  }

  private async resolve(reference: Reference, last: Manifest | undefined): Promise<Manifest> {
    const path = this.folder.tagPath(reference);
    try {
      if (last && (await this.client.currentDigest(reference)) === last.digest) return last;
      const manifest = await this.fetch(reference);
      await this.folder.write(path, (file) => file.writeFile(manifest.digest));
      return manifest;
    } catch (error) {
      if (statusOf(error) === 404) await rm(path, { force: true });
      throw error;
    }
  }

  private async fetch(reference: Reference): Promise<Manifest> {
    const manifest = await this.client.manifest(reference);
    await this.folder.write(this.folder.pathOf('manifests', manifest.digest), (file) => file.writeFile(manifest.bytes));
    return manifest;
  }

  /** A damaged file counts as absent, and the next fetch replaces it. */
  private async kept(digest = ''): Promise<Manifest | undefined> {
    if (!isImageDigest(digest)) return undefined;
    try {
      const bytes = await readFile(this.folder.pathOf('manifests', digest));
      checkDigest(bytes, digest, digest);
      return { digest, bytes, mediaType: mediaTypeOf(bytes, digest) };
    } catch {
      return undefined;
    }
  }
}

function statusOf(error: unknown): number {
  return (error instanceof RegistryError && error.status) || 0;
}

/** The work goes on after the wait has ended. */
function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new SlipwayError(`No answer in ${milliseconds / 1000} s`)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
