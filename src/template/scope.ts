import type { Vault } from '../base/vault/vault.ts';
import type { Value } from './value.ts';

/** All that a template can see. */
export interface Scope {
  /** A variable's value, already rendered; undefined when there is no such variable. */
  get(name: string): Value | undefined;
  names(): Iterable<string>;
  /** The folders in which lookups and `{% include %}` look for files, nearest first. */
  readonly searchPath: readonly string[];
  readonly vault?: Vault;
  readonly plan?: PlanSoFar;
}

/** In a plan, what stands between the controller as it is now and as a run would find it. */
export interface PlanSoFar {
  readonly isOffline: boolean;
  /** The earlier task that writes this file of the controller's, or one in this folder. */
  writerOf(path: string): string | undefined;
  /** The last earlier task that may make files on the controller without saying which. */
  lastCommand(): string | undefined;
}

/** A lookup reads this variable before it runs a program or writes a file. A scope can throw there to stop it. */
export const SIDE_EFFECT = '(side effect)';
