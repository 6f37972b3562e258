import { Header } from 'tar';
import { SlipwayError } from '../../base/errors.ts';

export const BLOCK_BYTES = 512;
export const END_BYTES = 2 * BLOCK_BYTES;

export interface TarMember {
  readonly path: string;
  readonly size: number;
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export const paddingAfter = (size: number): number => (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES;

export function memberOf(path: string, bytes: Buffer): TarMember {
  return { path, size: bytes.length, chunks: () => [bytes] };
}

/** It has no times or owners, so the same members always give the same bytes. */
export async function* tarStream(members: Iterable<TarMember>): AsyncGenerator<Buffer, void> {
  for (const { path, size, chunks } of members) {
    const header = Buffer.alloc(BLOCK_BYTES);
    const fields = { path, size, type: 'File', mode: 0o644, uid: 0, gid: 0, mtime: new Date(0) } as const;
    new Header(fields).encode(header);
    if (new Header(header).path !== path) throw new SlipwayError(`The name ${path} is too long for a tar file`);
    yield header;
    let sent = 0;
    for await (const chunk of chunks()) {
      sent += chunk.length;
      yield chunk;
    }
    if (sent !== size) throw new SlipwayError(`${path} has ${sent} bytes, not ${size}`);
    if (paddingAfter(size) > 0) yield Buffer.alloc(paddingAfter(size));
  }
  yield Buffer.alloc(END_BYTES);
}
