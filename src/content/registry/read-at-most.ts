import { SlipwayError } from '../../base/errors.ts';

/** For what is held in memory, whose size another machine decides. */
export async function readAtMost(chunks: AsyncIterable<Buffer>, bytes: number, subject: string): Promise<Buffer> {
  const read: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > bytes) throw new SlipwayError(`${subject} is larger than ${bytes} bytes`);
    read.push(chunk);
  }
  return Buffer.concat(read);
}
