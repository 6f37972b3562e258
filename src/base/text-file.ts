import { readFileSync } from 'node:fs';
import { codeOf, InputError, messageOf } from './errors.ts';
import { isEncrypted } from './vault/envelope.ts';
import { Vault } from './vault/vault.ts';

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
  const { bytes, wasEncrypted } = readPlain(file, vault);
  return { text: decode(bytes, file).replace(/\r\n?/g, '\n'), wasEncrypted };
}

/** A file's bytes, decrypted if need be. */
export function readPlain(file: string, vault = new Vault()): { bytes: Buffer; wasEncrypted: boolean } {
  const bytes = readBytes(file);
  if (!isEncrypted(bytes)) return { bytes, wasEncrypted: false };
  return { bytes: vault.open(bytes.toString(), { file, line: 1 }).plain, wasEncrypted: true };
}

export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw new InputError(`Cannot read ${file}: ${READ_FAULTS[codeOf(cause) ?? ''] ?? messageOf(cause)}`, { cause });
  }
}

function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (!text.includes('\0') && isSound(bytes, encoding)) return text;
  const line = text.split('\n').findIndex((each) => each.includes('\0') || each.includes('\ufffd')) + 1;
  throw new InputError(`This is not ${encoding.toUpperCase()} text`, {
    origin: { file, line },
    mend: 'Save the file as UTF-8.',
  });
}

function isSound(bytes: Buffer, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function encodingOf([first, second]: Buffer): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return 'utf-8';
}
