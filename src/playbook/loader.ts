import { at, InputErrors, type Origin, SlipwayError } from '../base/errors.ts';
import { LIMITS, pastLimit } from '../base/limits.ts';
import type { Vault } from '../base/vault/vault.ts';
import type { Data, DataDict } from '../template/data.ts';
import { LayeredScope } from '../template/layered-scope.ts';
import { resolve } from '../template/render.ts';
import { toDict, type Value } from '../template/value.ts';
import type { Context, Leaf, Role } from './tree.ts';

export interface LoadOptions {
  readonly cwd: string;
  readonly rolesPath: readonly string[];
  /** More folders that hold the user's own modules. */
  readonly library: readonly string[];
  readonly extraVars: DataDict;
  readonly vault: Vault;
}

/** Gathers faults, so that one pass reports them all. */
export class Faults {
  private readonly found: SlipwayError[] = [];
  private attempts = 0;
  private depth = 0;
  private hasGivenUp = false;

  add(...errors: SlipwayError[]): void {
    this.found.push(...errors.flatMap((error) => (error instanceof InputErrors ? error.errors : [error])));
  }

  /** Ends the pass at this fault: a file that imports itself twice would meet it more times than can be counted. */
  giveUp(error: SlipwayError): never {
    this.hasGivenUp = true;
    throw error;
  }

  /** Gives what `work` gives, or nothing after noting its fault. Each play, role, block and task is one attempt. */
  attempt<Item>(origin: Origin, work: () => Item[]): Item[] {
    if (this.hasGivenUp) return [];
    this.depth++;
    try {
      if (this.depth > LIMITS.includes.most) this.giveUp(pastLimit('includes', origin));
      if (++this.attempts > LIMITS.tasks.most) this.giveUp(pastLimit('tasks', origin));
      return at(origin, work);
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      this.add(error);
      return [];
    } finally {
      this.depth--;
    }
  }

  get all(): SlipwayError[] {
    // A role that several plays use has each of its faults once.
    const distinct = new Map(this.found.map((error) => [JSON.stringify([error.message, error.origin]), error]));
    return [...distinct.values()];
  }

  throwIfAny(): void {
    if (this.found.length > 0) throw new InputErrors(this.all);
  }
}

/** Reads the steps of one play, or of one include, and collects what their roles add to the play. */
export class Loader {
  readonly roles: Role[] = [];
  readonly handlers: Leaf[] = [];

  constructor(
    readonly options: LoadOptions,
    /** The folder of the play's playbook. */
    readonly directory: string,
    readonly playVars: readonly DataDict[],
    readonly faults: Faults,
  ) {}

  /** Renders what must be known before any host is: no facts or inventory variables are in scope. */
  render(data: Data, context: Context): Value {
    const roles = [...this.roles, ...context.roles];
    const sources = [
      ...roles.map((role) => role.defaults),
      ...this.playVars,
      ...roles.map((role) => role.vars),
      ...context.vars,
      ...context.parameters,
      this.options.extraVars,
    ];
    const paths = toDict({ playbook_dir: this.directory, role_path: context.roles.at(-1)?.path });
    const layers = [{ values: paths }, ...sources.reverse().map((variables) => ({ data: variables }))];
    return resolve(data, new LayeredScope(layers, [this.directory], this.options));
  }
}
