import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import * as z from 'zod';

const CHUNK_BYTES = 1024 * 1024;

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
  const format = await formatOf(file);
  if (!format) return undefined;
  const { Parser } = await import('tar');
  const entries: TarEntry[] = [];
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      const { path: name, type, mode = 0o644, size, mtime, linkpath: target = '' } = entry;
      const fields = { name, type, mode: mode & 0o7777, size, mtime: Math.floor(Number(mtime ?? 0) / 1000), target };
      const hash = createHash('sha256');
      entry.on('data', (chunk) => hash.update(chunk));
      entry.on('end', () => entries.push({ ...fields, sha256: hash.digest('hex') }));
    },
  });
  // A fault after the first would otherwise be an unhandled event.
  parser.on('error', () => undefined);
  const parse = async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) parser.write(chunk);
    parser.end();
  };
  const input = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  // The parser's own gunzip would hold up the event loop, and with it every host.
  const inflater = format === 'gzip' ? createGunzip({ chunkSize: CHUNK_BYTES }) : new PassThrough();
  return Promise.all([once(parser, 'end'), pipeline(input, inflater, parse)]).then(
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
    .catch(() => rm(staging, { force: true }))
    .catch(() => undefined);
  return entries;
}

async function formatOf(file: string): Promise<'gzip' | 'tar' | undefined> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(512), 0, 512, 0).finally(() => handle.close());
  if (buffer.readUInt16BE() === 0x1f8b) return 'gzip';
  return buffer.toString('latin1', 257, 262) === 'ustar' ? 'tar' : undefined;
}
