import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { isRunning, PATIENTLY } from '../../host/shell/support.ts';

export const pathOf = (program: string) => String(spawnSync(`command -v ${program}`, { shell: true }).stdout).trim();

export const appears = (file: string) => expect.poll(() => existsSync(file), PATIENTLY).toBe(true);
export const ends = (pid: number) => expect.poll(() => isRunning(pid), PATIENTLY).toBe(false);

/** Resolves once the running program has printed this. */
export function prints({ child }, text: string) {
  return new Promise<void>((resolve) => {
    let heard = '';
    const hear = (chunk) => {
      heard += chunk;
      if (heard.includes(text)) resolve();
    };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', hear);
  });
}

/** A port that takes connections and never says a word. */
export async function silentPort() {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { port: server.address().port, reached: once(server, 'connection') };
}

export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A profile that never gives a shell, and ends with its session. */
export const STUCK_LOGIN = ': >logging-in; cat >/dev/null; exit';

/** Whatever opens the pipe `stuck` waits, as on a dead mount, until the pipe is removed. */
export const MAKE_PIPE = {
  shell: 'mkfifo stuck; exec 3<>stuck; while [ -e "$PWD/stuck" ]; do sleep 0.2; done >/dev/null 2>&1 &',
};
export const STUCK_READ = { slurp: { src: 'stuck' } };
