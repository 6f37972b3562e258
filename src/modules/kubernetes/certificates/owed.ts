import { BookkeepingHost } from '../../../content/receipts.ts';
import { ensureAbsent, ensureDirectory, ensureFile } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { APPLIED_SETTINGS } from '../paths.ts';
import { COMPONENTS, type Component } from './catalog.ts';

/** Names the components that have yet to take up new certificates. It is written before any is renewed. */
const OWED = `${APPLIED_SETTINGS}/certificates.unfinished`;

export async function readOwed(host: Host): Promise<Component[]> {
  const names = (await host.read(OWED))?.toString().split('\n') ?? [];
  return COMPONENTS.filter((component) => names.includes(component));
}

export async function noteOwed(host: Host, components: readonly Component[]): Promise<void> {
  const books = new BookkeepingHost(host);
  if (components.length === 0) return void (await ensureAbsent(books, OWED));
  await ensureDirectory(books, APPLIED_SETTINGS, { mode: 0o755 });
  await ensureFile(books, OWED, bytesSource(components.join('\n')), { mode: 0o600 });
}
