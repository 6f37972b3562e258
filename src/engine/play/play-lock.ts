import type { Meta } from '../../playbook/tree.ts';
import { failure } from '../task/execution.ts';
import { Turn } from '../task/turn.ts';
import type { Flow } from './frame.ts';
import type { HostWalk } from './host-walk.ts';
import { LockClaim } from './lock-claim.ts';
import { LockParty } from './lock-party.ts';

/** Ahead of every step of the play. */
const POSITION = [-1];

/** A play's `lock`, on one host's way through it. */
export class PlayLock {
  /** Aborts when the run is interrupted or the lock is lost. */
  readonly signal: AbortSignal;
  private readonly claim: LockClaim;
  private readonly party: LockParty;

  constructor(
    name: string,
    private readonly walk: HostWalk,
  ) {
    const { batch, host } = walk;
    const newParty = () => new LockParty(batch.run);
    this.claim = new LockClaim(name, batch, host);
    this.party = batch.rules.inStep ? batch.share('lock', POSITION, newParty) : newParty();
    this.party.claims.add(this.claim);
    this.signal = AbortSignal.any([batch.run.signal, this.claim.lost]);
  }

  /** Takes the lock the first time. A host without it leaves the play, past any rescue or `ignore_errors`. */
  async ensure(): Promise<Flow> {
    const { batch, host } = this.walk;
    await this.party.take();
    if (batch.run.signal.aborted) return 'leave';
    const { fault, name } = this.claim;
    if (!fault) return 'go on';
    const { origin, context } = batch.play;
    const step: Meta = {
      kind: 'meta',
      action: 'noop',
      name: `Hold the lock '${name}'`,
      origin,
      context: { ...context, settings: {} },
    };
    const turn = new Turn(this.walk, step, { position: POSITION, canRescue: false, loopVariables: new Map() });
    await turn.take(async () => failure(fault));
    batch.lose(host, 'failed');
    batch.isAborted ||= batch.rules.hasFatalTasks;
    return 'leave';
  }

  /** Does work that ends the connection, which the lock cannot outlive, and then takes the lock again. */
  async across(work: () => Promise<Flow>): Promise<Flow> {
    this.claim.expectsLoss = true;
    const flow = await work();
    this.claim.expectsLoss = false;
    if (flow !== 'leave' && this.claim.isOpen) await this.party.takeAgain(this.claim);
    return flow;
  }

  release(): void {
    this.claim.withdraw();
  }
}
