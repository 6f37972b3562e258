import { isUtf8 } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../base/errors.ts';
import { expandHome } from '../base/paths.ts';
import { readPlain } from '../base/text-file.ts';
import { HEADER, isEncrypted } from '../base/vault/envelope.ts';
import type { Vault } from '../base/vault/vault.ts';
import type { KnownSource } from '../host/change.ts';
import { bytesSource, digestOfFile } from '../host/source.ts';

const MOST_BUFFERED_BYTES = 256 * 1024;

/** Finds one of the user's files as Ansible does: in the role, then beside the task's file, then beside the playbook. */
export function findLocalFile(
  name: string,
  folder: 'files' | 'templates' | 'vars',
  searchPath: readonly string[],
): string {
  const path = expandHome(name);
  const candidates = new Set(searchPath.flatMap((root) => [resolve(root, folder, path), resolve(root, path)]));
  for (const candidate of candidates) if (existsSync(candidate)) return candidate;
  throw new InputError(`Cannot find '${name}' on the controller`, {
    mend: `Looked for: ${[...candidates].join(', ')}.`,
  });
}

const digests = new Map<string, Promise<string>>();

/** As `localSource`, but a file that is encrypted with a vault gives its plain text, which is a secret. */
export async function plainSource(file: string, vault: Vault | undefined): Promise<KnownSource> {
  const source = await localSource(file);
  const start = source.kind === 'bytes' ? source.bytes : await buffer(createReadStream(file, { end: HEADER.length }));
  if (!isEncrypted(start)) return source;
  const { bytes } = readPlain(file, vault);
  if (bytes.length <= MOST_BUFFERED_BYTES && isUtf8(bytes)) vault?.keepSecret(bytes.toString());
  return { kind: 'bytes', bytes, isSecret: true };
}

/** A big file is streamed, and hashed once however many hosts get it. */
export async function localSource(file: string): Promise<KnownSource> {
  const { size, mtimeMs, ctimeMs } = await stat(file);
  if (size <= MOST_BUFFERED_BYTES) return bytesSource(await readFile(file));
  const version = [file, size, mtimeMs, ctimeMs].join('\0');
  const sha256 = digests.get(version) ?? digestOfFile(file);
  digests.set(version, sha256);
  return { kind: 'local', file, size, sha256: await sha256 };
}
