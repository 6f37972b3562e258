import { randomUUID } from 'node:crypto';
import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeLoosely } from '../../base/encoding.ts';
import { messageOf, SlipwayError } from '../../base/errors.ts';
import { readBytes } from '../../base/text-file.ts';
import { isEncrypted } from '../../base/vault/envelope.ts';

/** `-` is stdin. */
export async function read(file: string): Promise<Buffer> {
  return file === '-' ? buffer(process.stdin) : readBytes(file);
}

export async function readEncrypted(file: string): Promise<string> {
  const bytes = await read(file);
  if (isEncrypted(bytes)) return decodeLoosely(bytes);
  throw new SlipwayError(`${file === '-' ? 'The input' : file} is not encrypted`);
}

/** Replaces a file, or a link's target, in one step. A new file is private. `-` is stdout. */
export function write(file: string, content: string | Buffer): void {
  const existing = file === '-' ? undefined : statSync(file, { throwIfNoEntry: false });
  if (file === '-') process.stdout.write(content);
  else if (existing && !existing.isFile() && !existing.isDirectory()) writeFileSync(file, content);
  else replace(existing ? realpathSync(file) : file, content, existing?.mode ?? 0o600);
}

function replace(file: string, content: string | Buffer, mode: number): void {
  const temporary = join(dirname(file), `.${basename(file)}.${randomUUID()}`);
  try {
    writeFileSync(temporary, content, { mode: 0o600, flag: 'wx', flush: true });
    // Encrypted text may be as open as the file was; plain text is for its owner alone.
    if (isEncrypted(Buffer.from(content))) chmodSync(temporary, mode & 0o777);
    renameSync(temporary, file);
  } catch (cause) {
    rmSync(temporary, { force: true });
    throw new SlipwayError(`Cannot write ${file}: ${messageOf(cause)}`, { cause });
  }
}
