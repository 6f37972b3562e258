import { once } from 'node:events';
import { createServer } from 'node:net';
import { codeOf, SlipwayError } from '../base/errors.ts';
import { idOf, type Layout } from './layout.ts';

/** Runs `work` as the only one that changes this lab. The lock is an abstract socket, so it cannot outlive its holder. */
export async function exclusively<T>(layout: Layout, work: () => Promise<T>): Promise<T> {
  const lock = createServer().listen(`\0${idOf(layout)}`);
  await once(lock, 'listening').catch((cause) => {
    if (codeOf(cause) !== 'EADDRINUSE') throw cause;
    throw new SlipwayError(`Another command is changing the lab in ${layout.cache}`, { mend: 'Wait for it to end.' });
  });
  try {
    return await work();
  } finally {
    await once(lock.close(), 'close');
  }
}
