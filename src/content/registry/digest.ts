import { createHash } from 'node:crypto';
import { SlipwayError } from '../../base/errors.ts';

export class DigestError extends SlipwayError {
  constructor(subject: string, found: string, expected: string) {
    super(`The digest of ${subject} is ${found}, not ${expected}`, {
      mend: 'Try again. If it stays wrong, do not trust this source.',
    });
  }
}

export function splitDigest(digest: string): { algorithm: string; hex: string } {
  const [algorithm = '', hex = ''] = digest.split(':');
  return { algorithm, hex };
}

export function digestOf(bytes: Uint8Array, algorithm = 'sha256'): string {
  return `${algorithm}:${createHash(algorithm).update(bytes).digest('hex')}`;
}

export function checkDigest(bytes: Uint8Array, expected: string, subject: string): void {
  const found = digestOf(bytes, splitDigest(expected).algorithm);
  if (found !== expected) throw new DigestError(subject, found, expected);
}

/** The last chunk is held back until the digest is right, so that no reader ever has the whole of a wrong file. */
export async function* checked(
  chunks: AsyncIterable<Buffer>,
  expected: string,
  subject: string,
): AsyncIterable<Buffer> {
  const { algorithm } = splitDigest(expected);
  const hash = createHash(algorithm);
  let held: Buffer | undefined;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    hash.update(chunk);
    if (held) yield held;
    held = chunk;
  }
  const found = `${algorithm}:${hash.digest('hex')}`;
  if (found !== expected) throw new DigestError(subject, found, expected);
  if (held) yield held;
}
