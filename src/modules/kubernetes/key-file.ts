import { posix } from 'node:path';
import { ensureDirectory, ensureFile } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';

/** Puts a key or a certificate in place. No plan shows it, and only a certificate is for all to read. */
export async function ensureKeyFile(host: Host, path: string, bytes: Buffer): Promise<void> {
  const mode = path.endsWith('.crt') ? 0o644 : 0o600;
  await ensureDirectory(host, posix.dirname(path), { mode: 0o755 });
  await ensureFile(host, path, { kind: 'bytes', bytes, isSecret: true }, { mode });
}
