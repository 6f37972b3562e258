import { SlipwayError } from '../../base/errors.ts';
import { tryLock } from '../../host/lock.ts';
import type { Pin } from '../../host/shell/shell.ts';
import { str } from '../../template/python/str.ts';
import { UnreachableError } from '../../transport/transport.ts';
import { accessTo } from '../hosts/access.ts';
import type { HostState } from '../hosts/host-state.ts';
import { windUp } from '../hosts/wind-up.ts';
import { asNumber, Settings } from '../task/settings.ts';
import type { Batch } from './batch.ts';
import { type Holder, holderIn, newToken, noteFor } from './lock-holder.ts';

const USUAL_TIMEOUT_SECONDS = 600;

/** One host's claim to its play's lock. */
export class LockClaim {
  readonly token = newToken();
  /** Why the host may not go on. */
  fault: SlipwayError | undefined;
  /** Who had the lock at the last try, unless that try won it. */
  rival: Holder | undefined;
  timeoutSeconds = USUAL_TIMEOUT_SECONDS;
  /** While it does, a loss only opens the claim again. */
  expectsLoss = false;
  private readonly loss = new AbortController();
  /** Aborts when the lock is lost. */
  readonly lost: AbortSignal = this.loss.signal;
  private isWithdrawn = false;
  private held: { readonly pin: Pin; readonly claims: Set<LockClaim> } | undefined;

  constructor(
    readonly name: string,
    readonly batch: Batch,
    readonly host: HostState,
  ) {}

  get isOpen(): boolean {
    return !this.held && !this.fault && !this.isWithdrawn;
  }

  async tryOnce(): Promise<void> {
    this.rival = undefined;
    try {
      await this.batch.run.forks.use(this.host.name, () => windUp(this.ask(), this.batch.run.signal));
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      this.fault = error;
    }
  }

  /** For two names of one machine. */
  shareWith(other: LockClaim): void {
    if (other.held) this.hold(other.held);
  }

  release(): void {
    const { held } = this;
    this.held = undefined;
    if (held?.claims.delete(this) && held.claims.size === 0) held.pin.remove();
  }

  /** The host has left the play, perhaps while its party was still trying for it. */
  withdraw(): void {
    this.isWithdrawn = true;
    this.release();
  }

  private async ask(): Promise<void> {
    const { run, play } = this.batch;
    const scope = run.variables.ofStep(this.host, this.batch, play.context, new Map());
    const access = accessTo(this.host.name, scope, new Settings(play.context, scope), run.project.config, run.options);
    run.secrets.addPasswords(access);
    this.timeoutSeconds = asNumber('lock_timeout', scope.get('lock_timeout') ?? USUAL_TIMEOUT_SECONDS);
    const directory = str(scope.get('lock_directory') ?? '');

    const pin = await run.connections.pin(this.host.name, access, play.directory, run.signal);
    try {
      const note = await tryLock(pin, { name: this.name, directory, note: noteFor(this.token, this.batch) });
      if (this.isWithdrawn) return;
      if (note === undefined) this.hold({ pin, claims: new Set() });
      else this.rival = holderIn(note);
    } finally {
      if (!this.held) pin.remove();
    }
  }

  private hold(held: NonNullable<LockClaim['held']>): void {
    this.held = held;
    this.rival = undefined;
    held.claims.add(this);
    held.pin.lost.addEventListener('abort', () => {
      if (this.expectsLoss) return this.release();
      this.fault = new UnreachableError(`The lock '${this.name}' was lost. ${held.pin.lost.reason.message}`, {
        mend: 'Run again. A lock ends with its connection, and is taken again only after `reboot` and `reset_connection`.',
      });
      this.loss.abort(this.fault);
    });
  }
}
