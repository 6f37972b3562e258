import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Lends plain text to a program that needs a file. Its folder goes afterwards, or on a signal, with any editor's backups. */
export async function withPrivateFile<T>(name: string, plain: Buffer, work: (file: string) => Promise<T>): Promise<T> {
  const { onExit } = await import('signal-exit');
  const folder = mkdtempSync(join(tmpdir(), 'slipway-vault-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const forget = onExit(remove);
  try {
    writeFileSync(join(folder, name), plain, { mode: 0o600 });
    return await work(join(folder, name));
  } finally {
    remove();
    forget();
  }
}
