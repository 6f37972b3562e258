import { setMaxListeners } from 'node:events';
import { Readable } from 'node:stream';
import { ChannelRefusedError, type Transport, UnreachableError } from '../../transport/transport.ts';
import { isSameUser, type Job, needsOwnShell, newJob } from './job.ts';
import { LEASE_SECONDS } from './pins.ts';
import { Session } from './session.ts';
import type { Become, Pin, Shell, ShellOptions } from './shell.ts';
import { startShell } from './start-shell.ts';
import { discard, isStream } from './stream.ts';

export { BecomeError } from './sudo.ts';

/** The long-lived shells of one machine, and the jobs that wait for one. After `close`, the next job connects anew. */
export class Connection {
  private readonly sessions = new Set<Session>();
  /** Each user's shells start one at a time, so that a wrong password is not tried many times at once. */
  private readonly starting = new Set<{ readonly become: Become | undefined }>();
  private waiting: Job[] = [];
  private maxSessions = Number.POSITIVE_INFINITY;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly leaseSeconds = LEASE_SECONDS,
  ) {}

  shell(become?: Become): Shell {
    return { run: (script, options = {}) => this.run(script, become, options) };
  }

  /** Pins share a shell with each other and with short scripts, so they seldom cost a channel. */
  pin(become?: Become, signal?: AbortSignal): Promise<Pin> {
    return new Promise((pinned, reject) => {
      this.run('', become, { signal }, pinned).catch(reject);
    });
  }

  /** Leaves the shells that have not answered a short script for this long, so that later scripts get new ones. */
  leaveStuckShells(milliseconds: number): void {
    const reason = new UnreachableError('The shell on the host was given up, because it did not answer', {
      mend: 'Look there for a mount that hangs.',
    });
    for (const session of this.sessions) if (session.isStuckFor(milliseconds)) void session.close(reason);
  }

  close(): Promise<void> {
    this.closing ??= this.closeAll().finally(() => {
      this.closing = undefined;
      this.dispatch();
    });
    return this.closing;
  }

  private async closeAll(): Promise<void> {
    const reason = new UnreachableError('The connection was closed before the command ended');
    const sessions = [...this.sessions];
    this.failWaiting(reason);
    this.starting.clear();
    await Promise.all(sessions.map((session) => session.close(reason)));
    await this.transport.close();
  }

  private async run(script: string, become: Become | undefined, options: ShellOptions, pinned?: Job['pinned']) {
    const { signal } = options;
    signal?.throwIfAborted();
    const { job, result } = newJob(script, become, options);
    job.pinned = pinned;
    const abort = () => this.cancel(job, signal?.reason);
    // One signal may serve every host of a run.
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', abort);
    if (job.stdin instanceof Readable) job.stdin.on('error', (error) => this.cancel(job, error));
    this.waiting.push(job);
    this.dispatch();
    try {
      return await result;
    } finally {
      signal?.removeEventListener('abort', abort);
      if (isStream(job.stdin)) discard(job.stdin);
    }
  }

  private cancel(job: Job, reason: unknown): void {
    this.failWaiting(reason, (each) => each === job);
    for (const session of this.sessions) if (session.isTakenBy(job)) void session.close(reason);
  }

  private dispatch(): void {
    if (this.closing) return;
    this.waiting = this.waiting.filter((job) => {
      if (job.pinned) return !this.givePin(job);
      const [session] = this.sessionsFor(job);
      session?.send(job);
      return !session;
    });
    for (const { become } of this.waiting) this.grow(become);
  }

  /** Those that can take the job now, the best first. */
  private sessionsFor(job: Job): Session[] {
    const own = [...this.sessions].filter(({ become }) => isSameUser(become, job.become));
    if (needsOwnShell(job)) return own.filter(isSpare);
    const pinned = own.filter(({ pins }) => !pins.isEmpty);
    return [...pinned, ...own.filter(({ state }) => state === 'shared'), ...own.filter(isSpare)];
  }

  private givePin(job: Job): boolean {
    return this.sessionsFor(job).some(({ pins }) => {
      const pin = pins.add();
      if (!pin) return false;
      job.pinned?.(pin);
      job.resolve({ code: 0, stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) });
      return true;
    });
  }

  /** No shell will come free, however long a job waits. */
  private get isAllPinned(): boolean {
    return this.starting.size === 0 && [...this.sessions].every(({ pins }) => !pins.isEmpty);
  }

  /** Starts another shell for the user or, at the host's limit, makes room for one. */
  private grow(become: Become | undefined): void {
    if ([...this.starting].some((each) => isSameUser(each.become, become))) return;
    const sessions = [...this.sessions];
    if (sessions.length + this.starting.size < this.maxSessions || this.isAllPinned) void this.start(become);
    else if (!sessions.some(({ state }) => state === 'closing')) {
      void sessions.find(isSpare)?.close();
    }
  }

  private async start(become: Become | undefined): Promise<void> {
    const attempt = { become };
    this.starting.add(attempt);
    const others = this.sessions.size + this.starting.size - 1;
    try {
      const shell = await startShell(this.transport, become);
      if (!this.starting.delete(attempt)) return shell.release();
      const events = { idle: () => this.dispatch(), gone: this.forget.bind(this) };
      this.sessions.add(new Session(shell, become, events, this.leaseSeconds));
    } catch (error) {
      if (!this.starting.delete(attempt)) return;
      const isFull = error instanceof ChannelRefusedError && others > 0;
      if (isFull && others >= this.maxSessions && this.isAllPinned) this.failWaiting(tooFewSessions());
      else if (isFull) this.maxSessions = others;
      else this.failWaiting(error, (job) => isSameUser(job.become, become));
    }
    this.dispatch();
  }

  private forget(session: Session, linkError: unknown): void {
    if (!this.sessions.delete(session)) return;
    if (linkError) this.failWaiting(linkError);
    this.dispatch();
  }

  private failWaiting(reason: unknown, applies: (job: Job) => boolean = () => true): void {
    for (const job of this.waiting.filter(applies)) job.reject(reason);
    this.waiting = this.waiting.filter((job) => !applies(job));
  }
}

function isSpare({ state, pins }: Session): boolean {
  return state === 'idle' && pins.isEmpty;
}

function tooFewSessions(): UnreachableError {
  return new UnreachableError('The host allows no SSH session besides the one that holds the locks', {
    mend: "Set MaxSessions to 2 or more in the host's sshd_config.",
  });
}
