import { Readable, type Writable } from 'node:stream';

/** A generator may fill one buffer again and again: each chunk has been written before the next is asked for. */
export type Stream = Readable | AsyncGenerator<Buffer, void>;

export function isStream(input: Buffer | Stream | undefined): input is Stream {
  return input !== undefined && !Buffer.isBuffer(input);
}

/** Rejects if the stream fails. A process need not read all its input, so a failed write only ends the feeding. */
export async function pump(input: Stream, output: Writable): Promise<void> {
  for await (const chunk of input) {
    if (!output.writable || (await new Promise<unknown>((written) => output.write(chunk, written)))) return;
  }
  output.end();
}

export function discard(input: Stream): void {
  if (input instanceof Readable) input.destroy();
  else input.return().catch(() => {});
}
