import { randomBytes } from 'node:crypto';

export interface Frame {
  readonly body: Buffer;
  /** The rest of the marker's line. */
  readonly note: string;
}

/** Text that no output holds by chance. */
export function newMarker(): string {
  return `slipway-${randomBytes(12).toString('hex')}`;
}

/** Cuts a stream of any bytes into frames, each ended by a line that starts with the marker. */
export class FrameReader {
  readonly frames: Frame[] = [];
  private body: Buffer[] = [];
  /** The last bytes, which may turn out to be the start of a marker's line. */
  private tail: Buffer[] = [];
  private isInMarkerLine = false;

  constructor(private readonly marker: string) {}

  push(chunk: Buffer): void {
    this.tail.push(chunk);
    if (this.isInMarkerLine && !chunk.includes('\n')) return;
    let bytes = this.tail.length > 1 ? Buffer.concat(this.tail) : chunk;
    for (;;) {
      const start = bytes.indexOf(this.marker);
      const end = start < 0 ? -1 : bytes.indexOf('\n', start);
      const certain = start < 0 ? Math.max(0, bytes.length - this.marker.length) : start;
      this.body.push(bytes.subarray(0, certain));
      this.tail = certain < bytes.length ? [bytes.subarray(certain)] : [];
      this.isInMarkerLine = start >= 0;
      if (end < 0) return;
      const note = bytes.toString('latin1', start + this.marker.length, end).trim();
      this.frames.push({ body: Buffer.concat(this.body), note });
      this.body = [];
      bytes = bytes.subarray(end + 1);
    }
  }

  /** What has come since the last frame. */
  unfinished(): Buffer {
    return Buffer.concat([...this.body, ...this.tail]);
  }
}
