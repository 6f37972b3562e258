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
  private ofPath: string | undefined;
  private ofAbsence: string | undefined;
  private ofFailure: string | undefined;

  readFile(machine: PlannedMachine, path: string, isThere: boolean): void {
    this.ofPath ??= machine.doubtOf(path);
    this.ofFailure ??= machine.last.tool;
    if (!isThere) this.ofAbsence ??= machine.last.tool;
  }

  /** A script sees the real machine, without even the changes that can be foreseen. */
  ranScript(machine: PlannedMachine): void {
    this.ofFailure ??= machine.last.change;
  }

  /** The task on which this ending depends, if it cannot be trusted. */
  about({ hasFailed, hasChanged, isRegistered }: Ending): string | undefined {
    if (hasFailed) return this.ofPath ?? this.ofFailure;
    return this.ofPath ?? (isRegistered && !hasChanged ? this.ofAbsence : undefined);
  }
}
