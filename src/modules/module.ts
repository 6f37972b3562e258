import * as z from 'zod';
import { type ErrorDetails, SlipwayError } from '../base/errors.ts';
import type { Prompter } from '../base/prompter.ts';
import type { Downloads } from '../content/download/downloads.ts';
import type { Host } from '../host/host.ts';
import type { DataDict } from '../template/data.ts';
import type { Scope } from '../template/scope.ts';
import type { Dict, Plain } from '../template/value.ts';

/** The other hosts of the inventory, for modules that see to a cluster as a whole. */
export interface Fleet {
  /** As `delegate_to` would reach it. */
  reach(name: string): Promise<Host>;
  /** As `hostvars` would have them now, with any facts that were just added. */
  variables(name: string): Dict;
  /** The variables that this task would have there, roles' among them, with some more on top. */
  scope(name: string, more?: Dict): Scope;
  addFacts(name: string, facts: Dict): void;
  /** Gives the task's own host variables as the user wrote them, to be rendered when they are read. */
  includeVariables(variables: DataDict): void;
  /** Both say whether the inventory changed. */
  addHost(name: string, groups: readonly string[], variables: Dict): boolean;
  addToGroup(group: string, parents: readonly string[]): boolean;
  /** For the rest of the run. */
  leaveGroups(name: string): void;
}

export interface ModuleContext {
  /** The task's host, or its delegate, as the task's user. Nothing connects until it is used. */
  readonly host: Host;
  /** `host` is the machine that Slipway runs on, reached without SSH. */
  readonly isLocal: boolean;
  /** The machine that Slipway runs on, for modules that change files there. */
  readonly controller: Host;
  readonly fleet: Fleet;
  readonly scope: Scope;
  readonly downloads: Downloads;
  /** Absent where nobody can answer. */
  readonly prompter?: Prompter;
  /** How many times -v was given. */
  readonly verbosity: number;
  /** Aborted when the run is interrupted or the task's time is up. */
  readonly signal: AbortSignal;
  /** Lets time pass. A plan never waits: what would have come of it is known after apply. */
  wait(milliseconds: number): Promise<void>;
  /** Says what the task is waiting for. */
  progress(message: string): void;
  warn(message: string): void;
  /** Masks a secret in all that the run says from now on. Registered results keep it. */
  conceal(secret: string): void;
}

/** The fields that `register` gets. */
export interface Result {
  /** Left out, it is whether the module changed anything through its hosts. */
  readonly changed?: boolean;
  readonly ansible_facts?: Dict | { readonly [name: string]: Plain };
  readonly [field: string]: Plain;
}

export interface Log {
  readonly title: string;
  readonly text: string;
}

/** A failure that has result fields of its own, for `register` and `failed_when`. Any SlipwayError fails a task. */
export class ModuleError extends SlipwayError {
  readonly result: Result;
  readonly log: Log | undefined;

  constructor(message: string, { result = {}, log, ...details }: ErrorDetails & { result?: Result; log?: Log } = {}) {
    super(message, details);
    this.result = result;
    this.log = log;
  }
}

interface Traits {
  readonly name: string;
  /** Where Ansible keeps it: ansible.builtin, unless given. */
  readonly collection?: string;
  /** Where older playbooks look for it. */
  readonly formerCollection?: string;
  readonly otherNames?: readonly string[];
  /** One sentence, for the reference. */
  readonly summary: string;
  /** Other names of parameters, each with the name that it stands for. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The parameter that takes text which is not `key=value`, as in `command: uptime`. */
  readonly freeForm?: string;
  /** Parameters that the module evaluates itself, and so gets as the user wrote them. */
  readonly unrendered?: readonly string[];
  /** Parameters whose values are masked in all output. */
  readonly secrets?: readonly string[];
  /** Parameters beyond those declared are data, as for `set_fact`; the module gets them as its third argument. */
  readonly takesAnyParameter?: boolean;
  /** What its `ansible_facts` are, if not facts: variables that the user set, or only a report of those that it included. */
  readonly factsAre?: 'assigned' | 'included';
  /** The facts that it gives, from its arguments as they were written, for a plan that cannot know their values. */
  givesFacts?(args: DataDict): string[];
  /** It may act other than through its hosts, so the items of its loop are never started ahead of their turn. */
  readonly keepsOrder?: boolean;
  /** It runs for the first host alone, as if the task said `run_once`. */
  readonly runsOnce?: boolean;
  /** It never changes anything, so a plan that cannot know its result still knows that. */
  readonly onlyReads?: boolean;
  /** It waits, so a plan never gets to its end, and lists it as a sure change or as known after apply. */
  readonly isListedAs?: 'change' | 'unknown';
  /**
   * The parameter that names a file which it always leaves there, even if a plan cannot know with what in it.
   * False if its `path` or `dest` names a file that it leaves alone.
   */
  readonly writes?: string | false;
  /** The file that it leaves on the controller, for a plan that cannot know with what in it. */
  saves?(args: Dict, scope: Scope): string;
  /** Parameters that it only hands to a command, so that a plan can list the command without knowing them. */
  readonly handsOn?: readonly string[];
  /** The link to the host ends while it runs, and with that the play's lock, which is then taken again. */
  readonly endsConnection?: boolean;
  /** It exists to show its result. */
  readonly showsResult?: boolean;
  /** Finds faults that the schema cannot, in arguments as they were written, before any host changes. */
  check?(args: DataDict): SlipwayError[];
}

export type ParametersOf<Shape extends () => z.ZodRawShape> = z.output<z.ZodObject<ReturnType<Shape>>>;

export interface ModuleDefinition<Shape extends z.ZodRawShape> extends Traits {
  /** A function, so that only the schemas of the modules in use are built. */
  parameters(): Shape;
  run(parameters: z.output<z.ZodObject<Shape>>, context: ModuleContext, others: Dict): Promise<Result>;
}

export interface Module extends Traits {
  readonly schema: z.ZodObject;
  run(parameters: Record<string, unknown>, context: ModuleContext, others: Dict): Promise<Result>;
}

/** A module looks, then changes, and only through `Host`. It never asks whether this is a plan. */
export function defineModule<Shape extends z.ZodRawShape>({
  parameters,
  run,
  ...traits
}: ModuleDefinition<Shape>): Module {
  let schema: z.ZodObject | undefined;
  return {
    ...traits,
    get schema() {
      schema ??= z.object(parameters());
      return schema;
    },
    run: run as Module['run'],
  };
}
