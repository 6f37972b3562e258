import { createHash, randomUUID } from 'node:crypto';
import { open, readFile, rename, writeFile } from 'node:fs/promises';
import { z } from 'zod';

const listing = z.array(
  z.object({
    name: z.string(),
    /** As the `tar` package calls it. */
    type: z.string(),
    mode: z.number(),
    size: z.number(),
    mtime: z.number(),
    sha256: z.string(),
    target: z.string(),
  }),
);

export type TarEntry = z.output<typeof listing>[number];

/** The entries of a plain or gzipped tar file on the controller; undefined for anything else. */
export async function listTar(file: string): Promise<TarEntry[] | undefined> {
  if (!(await isTarOrGzip(file))) return undefined;
  const { list } = await import('tar');
  const entries: TarEntry[] = [];
  const reading = list({
    file,
    strict: true,
    onReadEntry(entry) {
      const { path: name, type, mode = 0o644, size, mtime, linkpath: target = '' } = entry;
      const fields = { name, type, mode: mode & 0o7777, size, mtime: Math.floor(Number(mtime ?? 0) / 1000), target };
      const hash = createHash('sha256');
      entry.on('data', (chunk) => hash.update(chunk));
      entry.on('end', () => entries.push({ ...fields, sha256: hash.digest('hex') }));
    },
  });
  return reading.then(
    () => entries,
    () => undefined,
  );
}

/** The same, kept beside a file of the download cache. */
export async function listCachedTar(file: string): Promise<TarEntry[] | undefined> {
  const kept = `${file}.members.json`;
  const known = await readFile(kept, 'utf8')
    .then((text) => listing.parse(JSON.parse(text)))
    .catch(() => undefined);
  if (known) return known;
  const entries = await listTar(file);
  const staging = `${kept}.${randomUUID()}`;
  if (!entries) return undefined;
  // A cache that is read-only still serves.
  await writeFile(staging, JSON.stringify(entries))
    .then(() => rename(staging, kept))
    .catch(() => undefined);
  return entries;
}

async function isTarOrGzip(file: string): Promise<boolean> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(512), 0, 512, 0).finally(() => handle.close());
  return buffer.readUInt16BE() === 0x1f8b || buffer.toString('latin1', 257, 262) === 'ustar';
}
