import { posix } from 'node:path';
import type { Algorithm } from '../../host/host.ts';

export const HEX_DIGITS: Record<Algorithm, number> = {
  md5: 32,
  sha1: 40,
  sha224: 56,
  sha256: 64,
  sha384: 96,
  sha512: 128,
};

export function isDigest(text: string, algorithm: Algorithm): boolean {
  return text.length === HEX_DIGITS[algorithm] && /^[\da-f]+$/i.test(text);
}

const GNU_LINE = /^(?<digest>[\da-f]+)(?:\s+\*?(?<name>.+))?$/i;
const BSD_LINE = /^[\w-]+ ?\((?<name>.+)\) ?= (?<digest>[\da-f]+)$/i;

/** Reads a bare digest, or the lines of sha256sum and its kin, also inside a PGP signature. */
export function findDigest(text: string, fileName: string, algorithm: Algorithm): string | undefined {
  const lines = text
    .split('\n')
    .map((line) => (GNU_LINE.exec(line.trim()) ?? BSD_LINE.exec(line.trim()))?.groups ?? {})
    .filter(({ digest = '' }) => isDigest(digest, algorithm));
  // Some lists name a file by the folder in which it was built.
  const inFolders = lines.filter(({ name = '' }) => posix.basename(name) === fileName);
  const line =
    lines.find(({ name = '' }) => posix.normalize(name) === fileName) ??
    only(inFolders) ??
    (lines.every(({ name = '-' }) => name === '-') ? only(lines) : undefined);
  return line?.digest?.toLowerCase();
}

function only<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}
