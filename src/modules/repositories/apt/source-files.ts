import { posix } from 'node:path';
import { ensureAbsent, ensureDirectory, replaceFile } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import type { Mode } from '../../../host/mode.ts';
import { bytesSource } from '../../../host/source.ts';

export const SOURCES = '/etc/apt/sources.list.d';
const MAIN = '/etc/apt/sources.list';

/** Texts by their paths. An empty text stands for no file. */
export type SourceFiles = ReadonlyMap<string, string>;

/** Every file of one-line sources that apt reads, and one more that may be new. */
export async function readSourceFiles(host: Host, more: string): Promise<SourceFiles> {
  const [main, parts] = await Promise.all([host.stat(MAIN, { follow: true }), host.list(SOURCES)]);
  const paths = new Set([...(main?.size ? [MAIN] : []), ...parts.filter((path) => path.endsWith('.list')), more]);
  const read = async (path: string) => [path, (await host.read(path))?.toString() ?? ''] as const;
  return new Map(await Promise.all([...paths].map(read)));
}

export async function writeSourceFile(host: Host, path: string, text: string, mode?: Mode): Promise<void> {
  if (text.trim() === '') {
    await ensureAbsent(host, path);
    return;
  }
  const [current] = await Promise.all([host.stat(path), ensureDirectory(host, posix.dirname(path), { mode: 0o755 })]);
  await replaceFile(host, path, current, bytesSource(text), { mode: mode ?? (current ? undefined : 0o644) });
}
