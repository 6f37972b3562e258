import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { messageOf } from '../base/errors.ts';
import { exitCode } from './exit-code.ts';
import { type Process, type Transport, UnreachableError } from './transport.ts';

export interface LocalOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** Starts processes on the controller itself. */
export class LocalTransport implements Transport {
  private readonly running = new Set<Process>();

  constructor(private readonly options: LocalOptions = {}) {}

  async start(command: string): Promise<Process> {
    const child = spawn('/bin/sh', ['-c', command], { ...this.options, detached: true });
    await once(child, 'spawn').catch((cause) => {
      throw new UnreachableError(`Cannot start a local shell: ${messageOf(cause)}`, { cause });
    });
    const { stdin, stdout, stderr } = child;
    // A process need not read all its input; its exit code tells how it went.
    stdin.on('error', () => {});
    const started: Process = {
      stdin,
      stdout,
      stderr,
      exit: new Promise((resolve) => child.once('exit', (code, signal) => resolve(exitCode(code, signal)))),
      release() {
        for (const stream of [stdin, stdout, stderr]) stream.destroy();
        child.unref();
      },
    };
    this.running.add(started);
    child.once('close', () => this.running.delete(started));
    return started;
  }

  async close(): Promise<void> {
    for (const started of this.running) started.release();
  }
}
