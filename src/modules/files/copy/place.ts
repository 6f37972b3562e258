import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import type { Source } from '../../../host/change.ts';
import { digestOfFile } from '../../../host/controller-file.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { digestOfBytes, sha256Of } from '../../../host/source.ts';
import type { ParametersOf, Result } from '../../module.ts';
import { choice, flag, mode, path } from '../../types.ts';
import { attributeFields, fieldsOf } from '../attributes.ts';
import { type Found, locate } from '../real-path.ts';
import { adjust, write, writeParameters } from '../write.ts';

/** What `copy` and `template` share. */
export const placeParameters = () => ({
  dest: path().describe('The file to write, or the directory to put it in. One that ends in a slash is made.'),
  force: flag().default(true).describe('Replace a file that differs. If false, write only where there is none.'),
  follow: flag().default(false).describe('If `dest` is a link, write its target instead of replacing the link.'),
  ...writeParameters(),
  mode: choice('preserve')
    .or(mode())
    .optional()
    .describe("The permissions, as '0644' or 'u=rw,go=r'; `preserve` takes the source's."),
  directory_mode: mode().optional().describe('The permissions of the directories that are made.'),
});

export type Placing = ParametersOf<typeof placeParameters>;

/** A file to put on a host. */
export interface Original {
  readonly source: Source;
  /** Its name in a directory. Content that is given as text has none. */
  readonly name?: string;
  readonly mode?: number;
}

export interface Destination extends Found {
  readonly sha256: string | undefined;
}

export async function inspect(host: Host, dest: string, placing: Placing): Promise<Destination> {
  const [found, sha256] = await Promise.all([
    locate(host, dest, placing),
    placing.force ? host.digest(dest) : undefined,
  ]);
  return { ...found, sha256 };
}

/** Makes the destination match the original, and says what that took. */
export async function update(
  host: Host,
  destination: Destination,
  original: Original,
  placing: Placing,
): Promise<{ did: 'nothing' | 'adjust' | 'write'; backup?: string }> {
  const { path, info, sha256 } = destination;
  const options = { ...placing, mode: placing.mode === 'preserve' ? original.mode : placing.mode };
  if (info && !placing.force) return { did: 'nothing' };
  if (info?.type === 'file' && sha256 === sha256Of(original.source)) {
    return { did: (await adjust(host, path, info, options)) ? 'adjust' : 'nothing' };
  }
  return { did: 'write', backup: await write(host, destination, original.source, options) };
}

/** Puts one file at, or in, `dest`. */
export async function place(host: Host, original: Original, placing: Placing): Promise<Result> {
  const [destination, checksum] = await Promise.all([
    destinationFor(host, original, placing),
    sha1Of(host, original.source),
  ]);
  const { did, backup } = await update(host, destination, original, placing);
  const dest = destination.path;
  if (did === 'nothing') return { dest, path: dest, checksum, ...fieldsOf(destination.info) };
  // Seldom wanted, so not worth reading a big file again.
  const md5sum = original.source.kind === 'bytes' ? digestOfBytes(original.source.bytes, 'md5') : undefined;
  return { dest, path: dest, checksum, md5sum, backup_file: backup, ...(await attributeFields(host, dest)) };
}

async function destinationFor(host: Host, { name }: Original, placing: Placing): Promise<Destination> {
  const { dest } = placing;
  if (!dest.endsWith('/')) {
    const [destination, parent] = await Promise.all([inspect(host, dest, placing), host.stat(posix.dirname(dest))]);
    if (!parent) {
      throw new SlipwayError(`Destination directory ${posix.dirname(dest)} does not exist`, {
        mend: 'Make it first, with the file module.',
      });
    }
    const reached = destination.info?.type === 'link' ? await host.stat(dest, { follow: true }) : destination.info;
    if (reached?.type !== 'directory') return destination;
  }
  if (name === undefined) throw new SlipwayError('can not use content with a dir as dest', { mend: 'Name the file.' });
  const destination = await inspect(host, posix.join(dest, name), placing);
  if (!destination.info) await makeDirectory(host, dest, placing);
  return destination;
}

export function makeDirectory(host: Host, directory: string, { directory_mode, owner, group }: Placing) {
  return ensureDirectory(host, directory, { mode: directory_mode, owner, group });
}

export async function sha1Of(host: Host, source: Source): Promise<string | undefined> {
  if (source.kind === 'bytes') return digestOfBytes(source.bytes, 'sha1');
  if (source.kind === 'local') return digestOfFile(source.file, 'sha1');
  return source.kind === 'remote' ? host.digest(source.path, 'sha1') : undefined;
}
