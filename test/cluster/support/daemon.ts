import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, vi } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';

/** Starts a server on the lab's network, and waits until it prints its address, which `ready` captures. */
export async function startDaemon(argv: string[], ready: RegExp, env = {}) {
  const child = spawn(process.execPath, [packagePath('bin/slipway.js'), 'lab', 'run', ...argv], {
    env: { ...process.env, ...env },
  });
  const closed = once(child, 'close');
  const log = [];
  for (const stream of [child.stdout, child.stderr]) createInterface(stream).on('line', (line) => log.push(line));
  const stop = async () => {
    child.kill();
    return (await closed)[0];
  };
  await vi
    .waitFor(() => expect(log.join('\n')).toMatch(ready), { timeout: 60_000 })
    .catch((error) => stop().then(() => Promise.reject(error)));
  return { address: ready.exec(log.join('\n'))[1], log, stop };
}
