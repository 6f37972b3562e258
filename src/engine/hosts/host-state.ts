import type { DataDict } from '../../template/data.ts';
import type { Dict } from '../../template/value.ts';
import type { Tally } from '../events.ts';
import { isAccessVariable } from './access-variables.ts';

/** What a run has learnt about one host. */
export class HostState {
  /** Under the names that they have as variables, such as `ansible_hostname`. */
  readonly facts: Dict = new Map();
  /** From `set_fact` and `register`. */
  readonly assigned: Dict = new Map();
  /** In a plan, the variables that were set to what only the run can know, each with the task that it waits for. */
  readonly unknown = new Map<string, string>();
  /** From `include_vars`. */
  readonly included: DataDict = new Map();
  /** In a plan, the task that writes a file of variables which was included: any name may be in it. */
  includedAfter: string | undefined;
  readonly tally: Tally = { ok: 0, changed: 0, unreachable: 0, failed: 0, skipped: 0, rescued: 0, ignored: 0 };
  /** Why it takes no further part. */
  lost: 'failed' | 'unreachable' | undefined;

  constructor(readonly name: string) {}

  /** A host has a say in the names of its facts: a network interface called `host` would give `ansible_host`. */
  learn(facts: Dict): void {
    for (const [name, value] of facts) if (!isAccessVariable(String(name))) this.facts.set(name, value);
  }

  assign(variables: Dict): void {
    for (const [name, value] of variables) {
      this.assigned.set(name, value);
      this.unknown.delete(String(name));
    }
  }
}
