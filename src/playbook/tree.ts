import type { Origin } from '../base/errors.ts';
import type { Module } from '../modules/module.ts';
import type { Data, DataDict } from '../template/data.ts';
import type { MetaAction, Setting } from './keywords.ts';

export interface Condition {
  readonly test: Data;
  readonly origin: Origin;
}

export interface Role {
  readonly name: string;
  readonly path: string;
  readonly isDependency: boolean;
  /** Its own over those of the roles that it depends on. */
  readonly defaults: DataDict;
  readonly vars: DataDict;
}

/** All that a step inherits from its play, roles, imports and blocks, with its own keywords last. Lists run outermost first. */
export interface Context {
  readonly settings: Readonly<Partial<Record<Setting, Data>>>;
  readonly when: readonly Condition[];
  readonly tags: readonly string[];
  /** The topics that a handler answers to. */
  readonly listen: readonly string[];
  readonly vars: readonly DataDict[];
  /** The parameters of roles and includes, which outrank facts that were set. */
  readonly parameters: readonly DataDict[];
  readonly environment: readonly Data[];
  readonly moduleDefaults: readonly DataDict[];
  readonly roles: readonly Role[];
  /** The task files that led here. */
  readonly files: readonly string[];
}

export interface Loop {
  /** The lookup of a `with_*` loop. */
  readonly lookup?: string;
  readonly items: Data;
  readonly variable: string;
  readonly indexVariable?: string;
  readonly label?: Data;
  readonly pause?: Data;
  readonly extended?: Data;
  readonly extendedAllItems?: Data;
  readonly breakWhen: readonly Condition[];
}

export interface Retry {
  /** Empty to retry until the task does not fail. */
  readonly until: readonly Condition[];
  readonly retries: Data;
  readonly delay: Data;
}

interface Named {
  readonly name?: Data;
  readonly origin: Origin;
  readonly context: Context;
}

export interface Task extends Named {
  readonly kind: 'task';
  readonly module: Module;
  /** Dicts, or templates that give one; later ones win. */
  readonly args: readonly Data[];
  readonly loop?: Loop;
  readonly retry?: Retry;
  /** `async` seconds to end in; with a `poll` of 0 the host goes on at once. */
  readonly background?: { readonly seconds: Data; readonly poll: Data };
  readonly register?: string;
  readonly changedWhen: readonly Condition[];
  readonly failedWhen: readonly Condition[];
}

/** Tasks or a role that are chosen while the play runs. */
export interface Include extends Named {
  readonly kind: 'include';
  readonly action: 'include_tasks' | 'include_role';
  readonly args: DataDict;
  readonly loop?: Loop;
  readonly register?: string;
  /** What the included steps inherit: an include's own keywords apply to it alone. */
  readonly inner: Context;
}

export interface Meta extends Named {
  readonly kind: 'meta';
  readonly action: MetaAction;
}

export interface Block {
  readonly kind: 'block';
  readonly steps: readonly Step[];
  readonly rescue: readonly Step[];
  readonly always: readonly Step[];
}

export interface RoleRun {
  readonly kind: 'role';
  readonly role: Role;
  /** A host runs a role once in a play for each identity; a role without one runs every time. */
  readonly identity?: string;
  readonly steps: readonly Step[];
}

export type Leaf = Task | Include | Meta;
export type Step = Leaf | Block | RoleRun;

export interface Wait {
  /** The index of an earlier play. */
  readonly play: number;
  /** Wait for its end; otherwise a host that is in both plays waits only for itself. */
  readonly whole: boolean;
}

/** An entry of vars_prompt. */
export interface Prompt {
  readonly name: string;
  readonly question: string;
  readonly fallback?: Data;
  readonly isPrivate: boolean;
  readonly isConfirmed: boolean;
  /** A hash, such as sha512_crypt, to keep in place of the answer. */
  readonly encrypt?: string;
  readonly salt?: string;
  readonly origin: Origin;
}

export interface Play extends Named {
  /** Which of the playbooks on the command line it came from. */
  readonly argument?: number;
  /** The folder of its playbook. */
  readonly directory: string;
  readonly hosts: Data;
  readonly waits: readonly Wait[];
  /** No two plays with the same one work on a host at once, in this run or in any other. */
  readonly lock?: string;
  readonly strategy?: Data;
  readonly serial?: Data;
  readonly order?: Data;
  readonly maxFailPercentage?: Data;
  readonly forceHandlers?: Data;
  readonly gatherFacts?: Data;
  readonly gather: Task;
  readonly vars: DataDict;
  readonly prompts: readonly Prompt[];
  /** For each entry, the names to try in turn. */
  readonly varsFiles: readonly (readonly Data[])[];
  /** Those whose variables the whole play sees. */
  readonly roles: readonly Role[];
  /** pre_tasks; roles and tasks; post_tasks. Handlers run after each. */
  readonly sections: readonly (readonly Step[])[];
  readonly handlers: readonly Leaf[];
}

export function* leavesOf(steps: readonly Step[]): Generator<Leaf> {
  for (const step of steps) {
    if (step.kind === 'block') yield* leavesOf([...step.steps, ...step.rescue, ...step.always]);
    else if (step.kind === 'role') yield* leavesOf(step.steps);
    else yield step;
  }
}

export function actionOf(leaf: Leaf): string {
  if (leaf.kind === 'task') return leaf.module.name;
  return leaf.kind === 'meta' ? 'meta' : leaf.action;
}
