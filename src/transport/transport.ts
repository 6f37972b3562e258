import type { Readable, Writable } from 'node:stream';
import { SlipwayError } from '../base/errors.ts';

export interface Process {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** The exit code. Rejects with an UnreachableError when the link is lost first. */
  readonly exit: Promise<number>;
}

/** A way to start processes on one machine. It connects when first used. */
export interface Transport {
  start(command: string): Promise<Process>;
  close(): Promise<void>;
}

/** The host cannot be reached or logged in to, or the link to it was lost. */
export class UnreachableError extends SlipwayError {}
