import type { Manifest } from './manifest.ts';
import type { Reference, Repository } from './reference.ts';

/** From `start` up to, but not including, `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface StoredBlob {
  readonly size: number;
  read(range: ByteRange): AsyncIterable<Buffer>;
}

/** What a mirror serves. Each lookup gives undefined for what does not exist. */
export interface ImageStore {
  /** It is asked about these only. */
  readonly registries: readonly string[];
  manifest(reference: Reference): Promise<Manifest | undefined>;
  blob(from: Repository, digest: string): Promise<StoredBlob | undefined>;
  close(): Promise<void>;
}
