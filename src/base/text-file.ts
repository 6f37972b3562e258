import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { decode, decodeLoosely } from './encoding.ts';
import { codeOf, InputError, messageOf } from './errors.ts';
import { LIMITS, pastLimit } from './limits.ts';
import { isEncrypted } from './vault/envelope.ts';
import { Vault } from './vault/vault.ts';

interface Plain {
  readonly bytes: Buffer;
  readonly wasEncrypted: boolean;
}

const CHUNK_BYTES = 64 * 1024;
const READ_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

/** Reads one of the user's input files, however their editor saved it: without a byte-order mark, and with \n line ends. */
export function readTextFile(file: string, vault?: Vault): string {
  return readText(file, vault).text;
}

export function readText(file: string, vault?: Vault): { text: string; wasEncrypted: boolean } {
  const { bytes, wasEncrypted } = decrypted(readBytes(file, 'text-file'), file, vault);
  return { text: decode(bytes, file).replace(/\r\n?/g, '\n'), wasEncrypted };
}

/** A file's bytes, decrypted if need be. */
export function readPlain(file: string, vault?: Vault): Plain {
  return decrypted(readBytes(file), file, vault);
}

function decrypted(bytes: Buffer, file: string, vault = new Vault()): Plain {
  if (!isEncrypted(bytes)) return { bytes, wasEncrypted: false };
  return { bytes: vault.open(decodeLoosely(bytes), { file, line: 1 }).plain, wasEncrypted: true };
}

export function readBytes(file: string, limit: 'text-file' | 'whole-file' = 'whole-file'): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readAtMost(file, LIMITS[limit].most);
  } catch (cause) {
    throw new InputError(`Cannot read ${file}: ${READ_FAULTS[codeOf(cause) ?? ''] ?? messageOf(cause)}`, { cause });
  }
  if (!bytes) throw pastLimit(limit, { file });
  return bytes;
}

/** A pipe or a device has no size, and may have no end. */
function readAtMost(file: string, most: number): Buffer | undefined {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    if (size > 0) return size > most ? undefined : readFileSync(descriptor);
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const chunks: Buffer[] = [];
    for (let total = 0; total <= most; ) {
      const count = readSync(descriptor, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      total += count;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}
