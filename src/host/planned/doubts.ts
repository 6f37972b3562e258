import type { PlannedMachine } from './planned-machine.ts';

export interface Ending {
  readonly hasFailed: boolean;
  readonly hasChanged: boolean;
  /** Later tasks can read its result. */
  readonly isRegistered: boolean;
}

/**
 * What one task's reads in a plan rest on. A plan reads the machine as it is now, under the changes that it can foresee;
 * these are the ways in which an earlier task that it could not foresee may make such a read wrong.
 */
export class Doubts {
  /** The task that will settle the fields which the result lacks, though its verdicts can be trusted. */
  ofDetails: string | undefined;
  private ofPath: string | undefined;
  private ofAbsence: string | undefined;
  private ofFailure: string | undefined;

  constructor(private readonly task: string) {}

  readFile(machine: PlannedMachine, path: string, isThere: boolean): void {
    this.ofPath ??= machine.doubtOf(path);
    const { tool } = machine.lastBefore(this.task);
    this.ofFailure ??= tool;
    if (!isThere) this.ofAbsence ??= tool;
  }

  /** A script sees the real machine, without even the changes that can be foreseen. */
  ranScript(machine: PlannedMachine): void {
    this.ofFailure ??= machine.lastBefore(this.task).change;
  }

  /** The task on which this ending depends, if it cannot be trusted. */
  about({ hasFailed, hasChanged, isRegistered }: Ending): string | undefined {
    if (hasFailed) return this.ofPath ?? this.ofFailure;
    return this.ofPath ?? (isRegistered && !hasChanged ? this.ofAbsence : undefined);
  }
}
