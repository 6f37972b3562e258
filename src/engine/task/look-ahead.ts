import { ForwardingHost } from '../../host/forwarding-host.ts';
import type { Probe } from '../../host/probe.ts';
import type { Leaf } from '../../playbook/tree.ts';
import { SIDE_EFFECT } from '../../template/scope.ts';
import { type Execution, statusOf } from './execution.ts';

const MOST_ITEMS_AHEAD = 128;
/** After so many looks that gained nothing, the loop goes on in turn. */
const MOST_MISSES = 2;

/** An item that was started ahead of its turn came to something that must not happen out of turn. */
class OutOfTurn extends Error {}

export function waitForTurn(): never {
  throw new OutOfTurn();
}

/** A host for an item that is ahead of its turn: it can only be looked at. */
export class LookingHost extends ForwardingHost {
  apply = waitForTurn;
  perform = waitForTurn;
  run = waitForTurn;
  // A slow probe asks a server, which may count, or does heavy work, which may be for nothing.
  override look = <State>(probe: Probe<State>) => (probe.slow ? waitForTurn() : this.inner.look(probe));
}

/** The variables that an item cannot read ahead of its turn: the last item's result, and the leave to run a program. */
export function offLimits(leaf: Leaf) {
  const isOffLimits = (name: string) => name === SIDE_EFFECT || (leaf.kind === 'task' && name === leaf.register);
  return { get: (name: string) => (isOffLimits(name) ? waitForTurn() : undefined), keys: () => [] };
}

/** Whether a step's items are independent but for what they do to hosts, and may well do nothing. */
export function mayLookAhead(leaf: Leaf): boolean {
  if (leaf.kind !== 'task' || leaf.retry || leaf.background || leaf.loop?.pause || leaf.loop?.breakWhen.length)
    return false;
  const { factsAre, runsOnce, showsResult, handsOn, keepsOrder } = leaf.module;
  return !(factsAre || runsOnce || showsResult || handsOn || keepsOrder);
}

/**
 * Most items of most loops find that there is nothing to do. So they are all started at once, and their reads share
 * round trips and programs. Those before the first that has something to do saw just what they would have seen in turn,
 * and their results stand. The others are thrown away.
 */
export class LookAhead {
  private settled: Execution[] = [];
  private isPromising = true;
  private misses = 0;

  constructor(
    private readonly count: number,
    private readonly go: (index: number, isAhead: boolean) => Promise<Execution>,
  ) {}

  /** Must be asked for each index in order. */
  async item(index: number): Promise<Execution> {
    if (this.settled.length === 0 && this.isPromising && index < this.count - 1) await this.lookFrom(index);
    const early = this.settled.shift();
    if (early) return early;
    const execution = await this.go(index, false);
    // After a change comes another, as a rule.
    this.isPromising = statusOf(execution) !== 'changed' && this.misses < MOST_MISSES;
    return execution;
  }

  private async lookFrom(first: number): Promise<void> {
    const length = Math.min(this.count - first, MOST_ITEMS_AHEAD);
    const tries = await Promise.allSettled(Array.from({ length }, (_, offset) => this.go(first + offset, true)));
    for (const each of tries) {
      if (each.status === 'fulfilled') this.settled.push(each.value);
      else if (each.reason instanceof OutOfTurn) break;
      else throw each.reason;
    }
    this.isPromising = this.settled.length === length;
    if (this.settled.length < 2) this.misses++;
  }
}
