import { isDeepStrictEqual } from 'node:util';
import { checkScript } from './protocol.ts';
import type { Become, Pin, ShellOptions, ShellResult } from './shell.ts';
import { isStream, type Stream } from './stream.ts';

const MAX_IN_BAND_BYTES = 256 * 1024;
/** Fits in a pipe, so that printf ends even if a daemon inherits the input and never reads it. */
const MAX_EXCLUSIVE_IN_BAND_BYTES = 16 * 1024;
const SLICE_BYTES = 256 * 1024;

/** A script on its way to a shell, and the caller who waits for it. */
export interface Job {
  readonly script: string;
  readonly become: Become | undefined;
  readonly exclusive: boolean;
  /** A buffer travels inside the request; a stream follows it. */
  readonly stdin: Buffer | Stream | undefined;
  /** It wants no script run, but a pin. */
  pinned?(pin: Pin): void;
  resolve(result: ShellResult): void;
  reject(reason: unknown): void;
}

export function newJob(script: string, become: Become | undefined, { stdin, exclusive = false }: ShellOptions) {
  checkScript(script);
  const limit = exclusive ? MAX_EXCLUSIVE_IN_BAND_BYTES : MAX_IN_BAND_BYTES;
  const input = Buffer.isBuffer(stdin) && stdin.length > limit ? slices(stdin) : stdin;
  const job: Job = { script, become, exclusive, stdin: input, resolve() {}, reject() {} };
  const result = new Promise<ShellResult>((resolve, reject) => Object.assign(job, { resolve, reject }));
  return { job, result };
}

export function needsOwnShell({ exclusive, stdin }: Job): boolean {
  return exclusive || isStream(stdin);
}

export function isSameUser(one: Become | undefined, other: Become | undefined): boolean {
  return one === other || isDeepStrictEqual(one, other);
}

async function* slices(bytes: Buffer): AsyncGenerator<Buffer, void> {
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) yield bytes.subarray(start, start + SLICE_BYTES);
}
