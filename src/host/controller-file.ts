import { createHash } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { SlipwayError } from '../base/errors.ts';
import { makeRoomForBuffers } from '../base/heap-room.ts';
import type { KnownSource } from './change.ts';
import type { Algorithm } from './host.ts';

const HASHED_CHUNK_BYTES = 1024 * 1024;
/** Small enough that encrypting a chunk for each of many hosts leaves the event loop free for short requests. */
const SENT_CHUNK_BYTES = 256 * 1024;
const BIG_BYTES = 16 * 1024 * 1024;

const digests = new Map<string, Promise<string>>();

/** Each version of a file is hashed once, however many hosts get it. */
export async function digestOfFile(file: string, algorithm: Algorithm = 'sha256'): Promise<string> {
  const handle = await open(file);
  return digestOf(handle, await handle.stat({ bigint: true }), algorithm).finally(() => handle.close());
}

/** For a file that was hashed as it was written, and that nothing writes to again. */
export async function noteDigest(file: string, sha256: string): Promise<void> {
  digests.set(keyOf(await stat(file, { bigint: true }), 'sha256'), Promise.resolve(sha256));
}

/**
 * The last chunk comes only if all were the bytes that have the digest, so whoever gets `size` bytes need not hash them.
 * All share one buffer: fresh ones live long enough to make V8 collect its whole heap, over and over.
 */
export async function* checkedChunks(source: Extract<KnownSource, { kind: 'local' }>): AsyncGenerator<Buffer, void> {
  const { file, size, sha256 } = source;
  const changed = () =>
    new SlipwayError(`${file} changed on the controller while it was being sent`, {
      mend: 'Run again when nothing writes to it.',
    });
  const handle = await open(file);
  try {
    const before = await handle.stat({ bigint: true });
    if (Number(before.size) !== size || (await digestOf(handle, before, 'sha256')) !== sha256) throw changed();
    if (size > BIG_BYTES) makeRoomForBuffers();
    const chunk = Buffer.allocUnsafe(SENT_CHUNK_BYTES);
    for (let position = 0; position < size; ) {
      const { bytesRead } = await handle.read(chunk, 0, Math.min(chunk.length, size - position), position);
      position += bytesRead;
      if (bytesRead === 0 || (position === size && !(await isUnwritten(handle, before)))) throw changed();
      yield chunk.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

function digestOf(handle: FileHandle, info: BigIntStats, algorithm: Algorithm): Promise<string> {
  const key = keyOf(info, algorithm);
  const digest = digests.get(key) ?? nextTickOfClock(info).then(() => hashOf(handle, algorithm));
  digests.set(key, digest);
  digest.catch(() => digests.delete(key));
  return digest;
}

function keyOf({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats, algorithm: Algorithm): string {
  return [dev, ino, size, mtimeNs, ctimeNs, algorithm].join();
}

/** A write in the same tick of the file system's clock as the last one would leave the times as they are. */
async function nextTickOfClock({ ctimeMs, ctimeNs }: BigIntStats): Promise<void> {
  const tickMs = ctimeNs % 1_000_000_000n === 0n ? 2000 : 20;
  const left = Number(ctimeMs) + tickMs - Date.now();
  if (left > 0) await setTimeout(Math.min(left, tickMs));
}

async function hashOf(handle: FileHandle, algorithm: Algorithm): Promise<string> {
  const hash = createHash(algorithm);
  const chunk = Buffer.allocUnsafe(HASHED_CHUNK_BYTES);
  for (let position = 0; ; ) {
    const { bytesRead } = await handle.read(chunk, 0, chunk.length, position);
    if (bytesRead === 0) return hash.digest('hex');
    hash.update(chunk.subarray(0, bytesRead));
    position += bytesRead;
  }
}

/** A rename over the file, as by another run that fills the same cache, moves its ctime and leaves its bytes. */
async function isUnwritten(handle: FileHandle, before: BigIntStats): Promise<boolean> {
  const { size, mtimeNs, ctimeNs, nlink } = await handle.stat({ bigint: true });
  return size === before.size && mtimeNs === before.mtimeNs && (ctimeNs === before.ctimeNs || nlink === 0n);
}
