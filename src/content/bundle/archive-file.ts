import { type FileHandle, open } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { Header } from 'tar';
import { InputError, messageOf } from '../../base/errors.ts';
import { BLOCK_BYTES, END_BYTES, paddingAfter } from './tar-stream.ts';

/** Where a member's bytes are. */
export interface Span {
  readonly offset: number;
  readonly size: number;
}

const CHUNK_BYTES = 256 * 1024;

/** A bundle's tar file. It stays open, so a new file under its name changes nothing for those who read it. */
export class ArchiveFile {
  private position = 0;

  private constructor(
    readonly name: string,
    private readonly handle: FileHandle,
    private readonly size: number,
  ) {}

  static async open(name: string): Promise<ArchiveFile> {
    const handle = await open(name).catch((cause) => {
      throw new InputError(`Cannot read the bundle ${name}: ${messageOf(cause)}`, { cause });
    });
    const info = await handle.stat();
    return new ArchiveFile(name, handle, info.isFile() ? info.size : 0);
  }

  /** Steps over the next member, if it has this path. */
  async next(path: string): Promise<Span | undefined> {
    if (this.position === 0 && this.size < BLOCK_BYTES) return undefined;
    const header = headerIn(await this.read({ offset: this.position, size: BLOCK_BYTES }));
    if (!header?.cksumValid || header.path !== path || header.size === undefined) return undefined;
    const span = { offset: this.position + BLOCK_BYTES, size: header.size };
    this.position = span.offset + span.size;
    await this.skipZeros(paddingAfter(span.size));
    return span;
  }

  async expectEnd(): Promise<void> {
    await this.skipZeros(END_BYTES);
    if (this.position < this.size) throw this.damaged('something follows its end');
  }

  read(span: Span): Promise<Buffer> {
    return buffer(this.chunks(span));
  }

  async *chunks({ offset, size }: Span): AsyncGenerator<Buffer, void> {
    for (let done = 0; done < size; ) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, size - done));
      const { bytesRead } = await this.handle.read(chunk, 0, chunk.length, offset + done);
      if (bytesRead === 0) throw this.damaged('it is cut short');
      done += bytesRead;
      yield chunk.subarray(0, bytesRead);
    }
  }

  damaged(reason: string): InputError {
    return new InputError(`The bundle ${this.name} is damaged: ${reason}`, {
      mend: 'Copy it again, or make it anew with `slipway bundle`.',
    });
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  private async skipZeros(size: number): Promise<void> {
    const bytes = await this.read({ offset: this.position, size });
    if (bytes.some(Boolean)) throw this.damaged(`it was altered near byte ${this.position}`);
    this.position += size;
  }
}

function headerIn(block: Buffer): Header | undefined {
  try {
    return new Header(block);
  } catch {
    return undefined;
  }
}
