import { EventEmitter, once } from 'node:events';
import { open } from 'node:fs/promises';
import type { BlobStream } from '../client.ts';
import type { ByteRange, StoredBlob } from '../store.ts';
import type { CacheFolder } from './folder.ts';

const READ_BYTES = 256 * 1024;

/**
 * A blob on its way into the cache. Any number of clients read it from the growing file, each at its own pace, and none
 * gets its last byte before it is checked and in place.
 */
export class Transfer {
  /** Never rejects: readers get the fault. */
  readonly ended: Promise<void>;
  private readonly progress = new EventEmitter().setMaxListeners(0);
  private partial = '';
  private written = 0;
  private outcome: 'kept' | { fault: unknown } | undefined;

  constructor(
    private readonly source: BlobStream,
    folder: CacheFolder,
    private readonly path: string,
  ) {
    this.ended = this.save(folder);
  }

  /** If the upstream does not say the size, this waits for the end. */
  async blob(): Promise<StoredBlob> {
    await this.readableBeyond(this.source.size ? 0 : Infinity);
    return { size: this.source.size ?? this.written, read: (range) => this.read(range) };
  }

  private async save(folder: CacheFolder): Promise<void> {
    try {
      await folder.write(this.path, async (file, partial) => {
        this.partial = partial;
        for await (const chunk of this.source.chunks) {
          await file.appendFile(chunk);
          this.written += chunk.length;
          this.progress.emit('change');
        }
      });
      this.outcome = 'kept';
    } catch (fault) {
      this.outcome = { fault };
    }
    this.progress.emit('change');
  }

  private async *read({ start, end }: ByteRange): AsyncIterable<Buffer> {
    const file = await open(this.partial).catch(async () => {
      await this.readableBeyond(Infinity);
      return open(this.path);
    });
    try {
      for (let position = start; position < end; ) {
        const length = Math.min(await this.readableBeyond(position), end, position + READ_BYTES) - position;
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
        if (bytesRead === 0) throw new Error(`${this.path} was cut short`);
        position += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  }

  /** How many bytes may be read, once that is more than `position` or is all of them. */
  private async readableBeyond(position: number): Promise<number> {
    while (this.outcome === undefined) {
      const readable = Math.min(this.written, (this.source.size ?? 0) - 1);
      if (readable > position) return readable;
      await once(this.progress, 'change');
    }
    if (this.outcome !== 'kept') throw this.outcome.fault;
    return this.written;
  }
}
