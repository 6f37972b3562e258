import type { Leaf, Play, Role } from '../../playbook/tree.ts';
import type { PlayInfo } from '../events.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { RunState } from '../run-state.ts';
import { Lockstep, type Position } from './lockstep.ts';

/** A play's keywords, rendered. */
export interface Rules {
  readonly inStep: boolean;
  readonly gathers: boolean;
  readonly forceHandlers: boolean;
  readonly hasFatalTasks: boolean;
  readonly maxFailPercentage?: number;
}

/** The hosts that go through a play together (all of them, unless it is `serial`), and what they share. */
export class Batch {
  readonly lockstep: Lockstep;
  /** The play's, and those that includes have added. */
  readonly roles: Role[];
  readonly handlers: Leaf[];
  /** Those that `meta: end_host` has taken out. */
  readonly ended = new Set<HostState>();
  /** So many hosts have failed that the rest stop too. */
  isAborted = false;
  ending: 'end_play' | 'end_batch' | undefined;
  private readonly shared = new Map<string, unknown>();

  constructor(
    readonly run: RunState,
    readonly play: Play,
    readonly info: PlayInfo,
    readonly rules: Rules,
    readonly hosts: readonly HostState[],
    /** In the inventory's order, and with those that were lost in earlier plays. */
    readonly hostsOfPlay: readonly HostState[],
  ) {
    this.lockstep = new Lockstep(rules.inStep ? hosts.map(({ name }) => name) : []);
    this.roles = [...play.roles];
    this.handlers = [...play.handlers];
  }

  /** One thing for all the hosts at a step, made by the first that asks. */
  share<Thing>(purpose: string, position: Position, make: () => Thing): Thing {
    const key = `${purpose} ${position.join('.')}`;
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as Thing;
  }

  lose(host: HostState, why: 'failed' | 'unreachable'): void {
    host.lost ??= why;
    const { maxFailPercentage } = this.rules;
    if (maxFailPercentage === undefined) return;
    const share = this.hosts.filter(({ lost }) => lost).length / this.hosts.length;
    if (share * 100 > maxFailPercentage) this.isAborted = true;
  }
}
