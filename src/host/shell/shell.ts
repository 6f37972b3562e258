import type { Stream } from './stream.ts';

export interface ShellOptions {
  /**
   * A stream gets a channel of its own, so that a big file holds up nothing else. To the script, a stream that was cut
   * short looks like one that ended, so it must check a size or digest before it keeps the data.
   */
  readonly stdin?: Buffer | Stream;
  /**
   * The script may run for long or leave a daemon behind, as a user's command may, so it gets a shell to itself.
   * Other scripts are pipelined.
   */
  readonly exclusive?: boolean;
  /** Ends an exclusive script and its children; `run` then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface ShellResult {
  readonly code: number;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

/** Runs POSIX shell scripts on one machine as one user. No script can affect the shell that runs the next. */
export interface Shell {
  run(script: string, options?: ShellOptions): Promise<ShellResult>;
}

/** A descriptor of one long-lived shell. What is opened on it stays open until `remove` or that shell's end. */
export interface Pin {
  readonly descriptor: number;
  /** Aborts when the shell ends first. */
  readonly lost: AbortSignal;
  /** Runs a short script in that shell itself. No other script inherits the descriptor. */
  run(script: string): Promise<ShellResult>;
  remove(): void;
}

export interface Become {
  readonly user: string;
  readonly password?: string;
  /** sudo, unless given. */
  readonly method?: 'sudo' | 'su';
  /** The words that start it, in place of the method's name. */
  readonly program?: readonly string[];
  /** In place of the usual ones. */
  readonly flags?: readonly string[];
}
