import type { Effect } from '../../host/effect.ts';
import type { Failure } from '../events.ts';

// A plan is one plain value, which printing, saving and applying share. docs/plan.md describes it as JSON.

export const PLAN_VERSION = 1;

/** One change, and all the hosts that get exactly this one. */
export type PlannedChange = Effect & {
  readonly hosts: readonly string[];
  /** The task that must run before it is known whether this happens, or with what content. */
  readonly waitsFor?: string;
};

export interface PlannedTask {
  readonly play: string;
  readonly name: string;
  readonly module: string;
  /** Relative to the working folder, or for Slipway's own roles and playbooks to its package. */
  readonly file: string;
  readonly line?: number;
  /** For a handler, the tasks that ask for it. */
  readonly notifiedBy?: readonly string[];
  /** The hosts on which it will report a change. */
  readonly changed: readonly string[];
  /** The hosts on which that is known after apply. */
  readonly unknown: readonly { readonly waitsFor: string; readonly hosts: readonly string[] }[];
  /** Also what it does without reporting a change, such as a command with `changed_when: false`. */
  readonly changes: readonly PlannedChange[];
}

export interface PlannedFailure extends Omit<Failure, 'origin'> {
  readonly task: string;
  readonly file: string;
  readonly line?: number;
  readonly hosts: readonly string[];
}

/** Each counts once for each host. */
export interface Totals {
  readonly create: number;
  readonly change: number;
  readonly remove: number;
  readonly downloads: number;
  readonly packages: number;
  readonly services: number;
  readonly settings: number;
  readonly commands: number;
  /** Tasks that are known after apply. */
  readonly unknown: number;
}

export interface Plan {
  readonly format: 'slipway-plan';
  readonly version: typeof PLAN_VERSION;
  /** `failed`: a run would fail, or a host could not be asked, so the plan stops short. */
  readonly status: 'unchanged' | 'changes' | 'failed';
  readonly hosts: readonly string[];
  /** In the order of the playbook; only those that do something, or may. */
  readonly tasks: readonly PlannedTask[];
  readonly failures: readonly PlannedFailure[];
  readonly warnings: readonly string[];
  readonly totals: Totals;
}
