import { createHash } from 'node:crypto';
import { oncePerBuffer, oncePerText } from '../base/shared-work.ts';
import type { KnownSource, Source } from './change.ts';
import type { Algorithm } from './host.ts';

/** Stands for the digest of a download that an offline plan lists, where none is pinned. */
export const NO_DIGEST = '0'.repeat(64);

const bytesOf = oncePerText((text) => Buffer.from(text));
const sha256OfBytes = oncePerBuffer((bytes) => hashOf(bytes, 'sha256'));

export function bytesSource(content: string | Buffer): KnownSource {
  return { kind: 'bytes', bytes: typeof content === 'string' ? bytesOf(content) : content };
}

export function sha256Of(source: KnownSource): string;
export function sha256Of(source: Source): string | undefined;
export function sha256Of(source: Source): string | undefined {
  if (source.kind === 'download') return source.checksum?.algorithm === 'sha256' ? source.checksum.digest : undefined;
  return source.kind === 'bytes' ? digestOfBytes(source.bytes) : source.sha256;
}

export function digestOfBytes(bytes: Buffer, algorithm: Algorithm = 'sha256'): string {
  return algorithm === 'sha256' ? sha256OfBytes(bytes) : hashOf(bytes, algorithm);
}

function hashOf(bytes: Buffer, algorithm: Algorithm): string {
  return createHash(algorithm).update(bytes).digest('hex');
}
