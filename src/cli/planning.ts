import { setFlagsFromString } from 'node:v8';
import { SlipwayError } from '../base/errors.ts';
import type { RunEvent } from '../engine/events.ts';
import type { Project, RunOptions } from '../engine/options.ts';
import { makePlan, type Planned } from '../engine/plan/make-plan.ts';
import { PlanProgress } from '../report/plan/progress.ts';
import { openPrompter } from '../report/prompter.ts';
import { EXIT } from './exit-codes.ts';
import { interruptibly } from './interruption.ts';

/** Plans, with progress on the terminal. `exitCode` is the one that a run would have. */
export async function planWithProgress(
  project: Project,
  options: Partial<RunOptions>,
): Promise<Planned & { exitCode: number }> {
  // Left alone, V8 lets the heap grow to four times what a plan keeps, which for a large fleet is gigabytes.
  setFlagsFromString('--heap-growing-percent=25');
  const progress = new PlanProgress(process.stderr, process.env);
  const prompter = openPrompter(process, progress);
  let failureCode: number = EXIT.failed;
  const listener = (event: RunEvent) => {
    progress.hear(event);
    if (event.type === 'task-end' && event.status === 'unreachable' && !event.recovery) failureCode = EXIT.unreachable;
    options.listener?.(event);
  };
  const planned = await underProgress(progress, 'Planning was interrupted', (signal) =>
    makePlan(project, { ...options, listener, prompter, signal }),
  );
  return { ...planned, exitCode: planned.plan.status === 'failed' ? failureCode : EXIT.ok };
}

/** Shows the progress while `work` runs. Ctrl-C ends it with an error that says `whenInterrupted`. */
export function underProgress<Result>(
  progress: PlanProgress,
  whenInterrupted: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  progress.resume();
  return interruptibly(async (signal) => {
    try {
      return await work(signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      process.exitCode = EXIT.interrupted;
      throw new SlipwayError(whenInterrupted);
    } finally {
      progress.pause();
    }
  });
}
