import type { Prompter } from '../base/prompter.ts';
import type { Config, Warning } from '../config/config.ts';
import type { BundleLink } from '../content/bundle/link.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LoadOptions } from '../playbook/loader.ts';
import type { Play, Task } from '../playbook/tree.ts';
import type { Listener } from './events.ts';
import type { Shard } from './play/shard.ts';
import type { Arguments } from './task/arguments.ts';

/** Everything that is read from the user's files before a run. */
export interface Project extends LoadOptions {
  /** ansible.cfg, with the command line's flags over it. */
  readonly config: Config;
  readonly env: NodeJS.ProcessEnv;
  readonly inventory: Inventory;
  readonly plays: readonly Play[];
  /** What the check before the run found, short of refusing it. */
  readonly warnings: readonly Warning[];
}

export interface RunOptions {
  readonly listener: Listener;
  /** A pattern; other hosts take part only as delegates. */
  readonly limit?: string;
  /** This run's share of the hosts; the rest take part only as delegates. */
  readonly shard?: Shard;
  readonly password?: string;
  readonly acceptNewHostKeys?: boolean;
  /** Change nothing, and say what would change. */
  readonly check?: boolean;
  /** With `check`: connect to nothing, and plan for bare hosts as the inventory states them. */
  readonly offline?: boolean;
  /** Where all downloads and images come from. */
  readonly bundle?: BundleLink;
  /** With `offline`: `ansible_check_mode` is false, so that the plan takes every turn that a run would. */
  readonly posesAsRun?: boolean;
  /** Told of each call of a module. Unlike an event's, the arguments still have their secrets. */
  onCall?(task: Task, host: string, given: Arguments): void;
  /** Give each task's effects in its events, as a check always does. It costs a read for each change. */
  readonly diff?: boolean;
  readonly verbosity?: number;
  readonly prompter?: Prompter;
  /** Aborting it ends the commands that are running, and the run. */
  readonly signal?: AbortSignal;
}
