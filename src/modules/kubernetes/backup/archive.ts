import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import { expandHome } from '../../../base/paths.ts';
import type { StreamSource } from '../../../host/change.ts';
import { digestOfBytes } from '../../../host/source.ts';
import * as format from './format.ts';
import { SnapshotDigest } from './snapshot-digest.ts';
import { type Piece, tarPieces } from './tar-pieces.ts';

export interface Archive {
  readonly manifest: format.Manifest;
  /** Every member but the snapshot. */
  readonly files: ReadonlyMap<string, Buffer>;
  readonly snapshot: StreamSource;
}

const { CHECKSUMS, MANIFEST, SNAPSHOT } = format;
const TOP_MEMBERS = [MANIFEST, CHECKSUMS, SNAPSHOT, format.ENCRYPTION_CONFIG, format.POD_ROUTES];
/** For all that is held in memory, which is all but the snapshot. */
const MOST_HELD_BYTES = 64 * 1024 * 1024;
const TAR_HEADER_BYTES = 512;

const archives = new Map<string, Promise<Archive>>();

/** Reads a backup on the controller to its end, once for each version of the file, and throws unless all of it is sound. */
export async function openArchive(written: string): Promise<Archive> {
  const file = resolve(expandHome(written));
  const info = await stat(file).catch(() => undefined);
  if (!info?.isFile()) {
    throw new SlipwayError(`There is no file ${file} on the controller`, { mend: 'Name the archive in backup_file.' });
  }
  const key = [file, info.ino, info.size, info.ctimeMs].join();
  const archive = archives.get(key) ?? read(file).catch((error) => Promise.reject(explain(file, error)));
  archives.set(key, archive);
  return archive;
}

async function read(file: string): Promise<Archive> {
  const chunks = new Map<string, Buffer[]>();
  const digest = new SnapshotDigest();
  const whole = (path: string) => Buffer.concat(chunks.get(path) ?? []);
  let [held, size] = [0, 0];
  for await (const piece of tarPieces(file)) {
    if (piece.bytes) {
      if (piece.path === SNAPSHOT) digest.update(piece.bytes);
      else chunks.get(piece.path)?.push(piece.bytes);
      continue;
    }
    // A later format may have other members, so its version is the first thing to be judged.
    if (chunks.size === 0 && piece.path !== MANIFEST) throw foreign(file);
    if (chunks.size === 1) parseManifest(file, whole(MANIFEST));
    checkMember(piece, chunks.has(piece.path));
    if (piece.path === SNAPSHOT) size = piece.size;
    else held += piece.size + TAR_HEADER_BYTES;
    if (held > MOST_HELD_BYTES) throw new Error(`${JSON.stringify(piece.path)} is too big for keys and settings`);
    chunks.set(piece.path, []);
  }

  const manifest = parseManifest(file, whole(MANIFEST));
  const missing = [CHECKSUMS, SNAPSHOT, ...format.IDENTITY].find((path) => !chunks.has(path));
  if (missing) throw new Error(`it lacks ${missing}`);
  const files = new Map([...chunks.keys()].filter((path) => path !== SNAPSHOT).map((path) => [path, whole(path)]));
  checkSums(files, digest.sha256);
  if (!digest.isSealed) throw new Error(`${SNAPSHOT} does not match the checksum that etcd gave it`);
  return { manifest, files, snapshot: { kind: 'stream', size, sha256: digest.sha256, chunks: () => snapshotOf(file) } };
}

async function* snapshotOf(file: string): AsyncGenerator<Buffer, void> {
  for await (const { path, bytes } of tarPieces(file)) if (path === SNAPSHOT && bytes) yield bytes;
}

function parseManifest(file: string, text: Buffer): format.Manifest {
  const fields = new Map([...text.toString().matchAll(/^([\w-]+)=(.*)$/gm)].map(([, key, value]) => [key, value]));
  const version = Number(fields.get(format.FORMAT_NAME));
  if (!(version >= 1)) throw foreign(file);
  if (version > format.FORMAT_VERSION) {
    throw new SlipwayError(
      `${file} is a backup of format ${version}, and this Slipway reads formats up to ${format.FORMAT_VERSION}`,
      { mend: 'Use the Slipway that wrote it, or a later one.' },
    );
  }
  const missing = format.FIELDS.find((name) => !fields.has(name));
  if (missing) throw new Error(`its ${MANIFEST} lacks ${missing}`);
  return Object.fromEntries(format.FIELDS.map((name) => [name, fields.get(name)])) as format.Manifest;
}

function checkMember({ path, type }: Piece, isRepeated: boolean): void {
  const [top, ...below] = path.split('/');
  const isInPki = top === format.PKI && below.length > 0 && below.every((part) => /^[^.]/.test(part));
  const shown = JSON.stringify(path);
  if (!isInPki && !TOP_MEMBERS.includes(path)) throw new Error(`${shown} has no place in a backup`);
  if (type !== 'File') throw new Error(`${shown} is not a plain file`);
  if (isRepeated) throw new Error(`${shown} is in it twice`);
}

function checkSums(files: ReadonlyMap<string, Buffer>, ofSnapshot: string): void {
  const lines = String(files.get(CHECKSUMS)).matchAll(/^([\da-f]{64}) [ *](.+)$/gm);
  const listed = new Map([...lines].map(([, sum, path = '']) => [path, sum]));
  const found = new Map([...files].map(([path, bytes]) => [path, digestOfBytes(bytes)])).set(SNAPSHOT, ofSnapshot);
  found.delete(CHECKSUMS);
  for (const path of new Set([...listed.keys(), ...found.keys()])) {
    if (!found.has(path)) throw new Error(`it lacks ${path}`);
    if (found.get(path) !== listed.get(path)) throw new Error(`${path} does not match its checksum`);
  }
}

function foreign(file: string): SlipwayError {
  return new SlipwayError(`${file} is not a Slipway backup`, {
    mend: 'Name an archive that `slipway run backup` or the backup timer wrote.',
  });
}

function explain(file: string, error: NodeJS.ErrnoException): SlipwayError {
  if (error instanceof SlipwayError) return error;
  if (error.syscall) return new SlipwayError(`Cannot read ${file}: ${error.message}`);
  if (/incorrect header check|Unrecognized archive/.test(error.message)) return foreign(file);
  const reason = error.code === 'Z_BUF_ERROR' ? 'it is cut short' : error.message;
  return new SlipwayError(`The backup ${file} is damaged: ${reason}`, { mend: 'Use another copy, or another backup.' });
}
