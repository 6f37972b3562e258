import { setTimeout as sleep } from 'node:timers/promises';
import { SlipwayError } from '../../base/errors.ts';
import type { RunState } from '../run-state.ts';
import type { LockClaim } from './lock-claim.ts';

const POLL_MS = 250;

/**
 * Claims that are met together: one host's, or those of all the hosts that keep in step. A party holds all its locks or
 * none, so two runs never wait for each other.
 */
export class LockParty {
  readonly claims = new Set<LockClaim>();
  private taking: Promise<void> | undefined;
  private readonly toldOf = new Set<string>();

  constructor(private readonly run: RunState) {}

  /** Afterwards each claim has its lock or a fault, unless the run was interrupted. */
  take(): Promise<void> {
    this.taking ??= this.takeAll([...this.claims].sort((one, other) => one.host.name.localeCompare(other.host.name)));
    return this.taking;
  }

  /** The others keep their locks meanwhile. */
  takeAgain(claim: LockClaim): Promise<void> {
    return this.takeAll([claim]);
  }

  private async takeAll(claims: readonly LockClaim[]): Promise<void> {
    const started = performance.now();
    let blocked = await tryAll(claims, this.claims);
    while (blocked) {
      for (const claim of claims) claim.release();
      if (performance.now() - started >= blocked.timeoutSeconds * 1000) return giveUp(claims, blocked);
      this.tell(blocked);
      // Uneven, so that two runs that have both stepped back do not meet again.
      await sleep(POLL_MS * (0.5 + Math.random()));
      if (this.run.signal.aborted) return;
      await blocked.tryOnce();
      if (!blocked.rival) blocked = await tryAll(claims, this.claims);
    }
  }

  private tell(blocked: LockClaim): void {
    const token = blocked.rival?.token ?? '';
    if (this.toldOf.has(token)) return;
    this.toldOf.add(token);
    this.run.warn(`${whoHolds(blocked)}. Waiting for up to ${blocked.timeoutSeconds} s.`);
  }
}

/** Gives the first claim whose lock someone else has. */
async function tryAll(claims: readonly LockClaim[], party: Iterable<LockClaim>): Promise<LockClaim | undefined> {
  const tryOpen = () => Promise.all(claims.filter(({ isOpen }) => isOpen).map((claim) => claim.tryOnce()));
  await tryOpen();
  // A winner may not have written its note yet, and it may be this party, under another name of the same machine.
  await tryOpen();
  for (const claim of claims) {
    const twin = claim.rival && [...party].find(({ token }) => token === claim.rival?.token);
    if (twin) claim.shareWith(twin);
  }
  return claims.find(({ rival }) => rival);
}

function giveUp(claims: readonly LockClaim[], blocked: LockClaim): void {
  const waited = blocked.timeoutSeconds > 0 ? `. Gave up after ${blocked.timeoutSeconds} s` : '';
  const message = `${whoHolds(blocked)}${waited}`;
  const mend =
    'Let that run end or stop it, which frees the lock, and run again. `lock_timeout` sets how long to wait.';
  for (const claim of claims) claim.fault ??= new SlipwayError(message, { mend });
}

function whoHolds({ name, host, rival }: LockClaim): string {
  return `The lock '${name}' on ${host.name} is held by ${rival?.description}`;
}
