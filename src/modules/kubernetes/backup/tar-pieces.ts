import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';

export interface Piece {
  readonly path: string;
  /** As in 'File' and 'SymbolicLink'. */
  readonly type: string;
  readonly size: number;
  /** Absent from the piece that starts a member. */
  readonly bytes?: Buffer;
}

const CHUNK_BYTES = 256 * 1024;

/** A gzipped tar file's members, piece by piece, read only as fast as the pieces are taken. */
export async function* tarPieces(file: string): AsyncGenerator<Piece, void> {
  const { Parser } = await import('tar');
  const ready: (Piece | Error)[] = [];
  const parser = new Parser({ strict: true });
  parser.on('entry', (entry) => {
    const member = { path: entry.path, type: entry.type, size: entry.size };
    ready.push(member);
    entry.on('data', (bytes: Buffer) => ready.push({ ...member, bytes }));
  });
  parser.on('ignoredEntry', ({ path, type, size }) => ready.push({ path, type, size }));
  parser.on('error', (error) => ready.push(error));

  function* take() {
    for (const piece of ready.splice(0)) {
      if (piece instanceof Error) throw piece;
      yield piece;
    }
  }
  // A fault of either stream is thrown by the loop.
  for await (const chunk of pipeline(createReadStream(file), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})) {
    parser.write(chunk);
    yield* take();
  }
  parser.end();
  yield* take();
}
