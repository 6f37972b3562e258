import type { Readable, Writable } from 'node:stream';
import { SlipwayError } from '../base/errors.ts';

export interface Process {
  /** It keeps no hold of a chunk once it has called back, so the writer may fill the buffer again. */
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  /** The exit code. Rejects with an UnreachableError when the link is lost first. */
  readonly exit: Promise<number>;
  /** Lets go of the streams, which a daemon may otherwise hold open for ever. It sends no signal. */
  release(): void;
}

/** A way to start processes on one machine, each in a process group of its own. It connects whenever it has no link. */
export interface Transport {
  /** It may wait for the command's first output, as the only sign that the host has started it. */
  start(command: string): Promise<Process>;
  close(): Promise<void>;
}

/** The host cannot be reached or logged in to, or the link to it was lost. */
export class UnreachableError extends SlipwayError {}

/** The host allows no more processes on this link until one ends. The command did not run. */
export class ChannelRefusedError extends UnreachableError {}
