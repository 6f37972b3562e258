import { finished } from 'node:stream/promises';
import type { Process } from '../../transport/transport.ts';

const LAST_OUTPUT_MS = 500;

/** The exit code, once the last output is in too. Output that a daemon holds open is not waited for. */
export async function ended({ exit, stdout, stderr }: Process): Promise<number> {
  const code = await exit;
  const drained = Promise.allSettled([stdout, stderr].map((stream) => finished(stream, { writable: false })));
  await atMost(LAST_OUTPUT_MS, drained);
  return code;
}

/** Waits until `work` settles, but no longer than the given time. */
export function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    const done = () => resolve(clearTimeout(timer));
    work.then(done, done);
  });
}
