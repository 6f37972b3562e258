import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../base/errors.ts';
import { readPlain } from '../base/text-file.ts';
import { isEncrypted, TELLING_BYTES } from '../base/vault/envelope.ts';
import type { Vault } from '../base/vault/vault.ts';
import type { KnownSource } from '../host/change.ts';
import { digestOfFile } from '../host/controller-file.ts';
import { bytesSource } from '../host/source.ts';
import { candidatePaths, findNeededFile, type Search } from '../template/search.ts';

const MOST_BUFFERED_BYTES = 256 * 1024;

/** Finds one of the user's files as Ansible does: in the role, then beside the task's file, then beside the playbook. */
export function findLocalFile(name: string, folder: 'files' | 'templates' | 'vars', search: Search): string {
  const found = findNeededFile(name, folder, search);
  if (found !== undefined) return found;
  throw new InputError(`Cannot find '${name}' on the controller`, {
    mend: `Looked for: ${candidatePaths(name, folder, search.searchPath).join(', ')}.`,
  });
}

/** As `localSource`, but a file that is encrypted with a vault gives its plain text, which is a secret. */
export async function plainSource(file: string, vault: Vault | undefined): Promise<KnownSource> {
  const source = await localSource(file);
  const start = source.kind === 'bytes' ? source.bytes : await buffer(createReadStream(file, { end: TELLING_BYTES }));
  if (!isEncrypted(start)) return source;
  const { bytes } = readPlain(file, vault);
  if (bytes.length <= MOST_BUFFERED_BYTES && isUtf8(bytes)) vault?.keepSecret(bytes.toString());
  return { kind: 'bytes', bytes, isSecret: true };
}

/** A big file is streamed. */
export async function localSource(file: string): Promise<KnownSource> {
  const { size } = await stat(file);
  if (size <= MOST_BUFFERED_BYTES) return bytesSource(await readFile(file));
  return { kind: 'local', file, size, sha256: await digestOfFile(file) };
}
