import type { RunEvent } from '../engine/events.ts';
import type { Pausable, PromptStreams } from './prompter.ts';
import type { Output } from './terminal.ts';

export interface ReportOptions extends PromptStreams {
  readonly stdout: Output;
  readonly verbosity: number;
  readonly showSkipped: boolean;
  readonly showOk: boolean;
  /** Show each change's effects under its task. */
  readonly showDiff?: boolean;
  /** How many of the slowest tasks to list before the recap. */
  readonly slowest?: number;
}

export type EventOf<Type extends RunEvent['type']> = Extract<RunEvent, { type: Type }>;

/** One way to show a run. */
export interface View extends Pausable {
  handle(event: RunEvent): void;
  close(): Promise<void>;
}
