import { setMaxListeners } from 'node:events';
import { Readable } from 'node:stream';
import { ChannelRefusedError, type Transport, UnreachableError } from '../../transport/transport.ts';
import { isSameUser, type Job, needsOwnShell, newJob } from './job.ts';
import { Session } from './session.ts';
import type { Become, Shell, ShellOptions, ShellResult } from './shell.ts';
import { startShell } from './start-shell.ts';

export { BecomeError } from './sudo.ts';

/** The long-lived shells of one machine, and the jobs that wait for one. After `close`, the next job connects anew. */
export class Connection {
  private readonly sessions = new Set<Session>();
  /** Each user's shells start one at a time, so that a wrong password is not tried many times at once. */
  private readonly starting = new Set<{ readonly become: Become | undefined }>();
  private waiting: Job[] = [];
  private maxSessions = Number.POSITIVE_INFINITY;
  private closing: Promise<void> | undefined;

  constructor(private readonly transport: Transport) {}

  shell(become?: Become): Shell {
    return { run: (script, options = {}) => this.run(script, become, options) };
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

  private async run(script: string, become: Become | undefined, options: ShellOptions): Promise<ShellResult> {
    const { signal } = options;
    signal?.throwIfAborted();
    const { job, result } = newJob(script, become, options);
    const stream = job.stdin instanceof Readable ? job.stdin : undefined;
    const abort = () => this.cancel(job, signal?.reason);
    // One signal may serve every host of a run.
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', abort);
    stream?.on('error', (error) => this.cancel(job, error));
    this.waiting.push(job);
    this.dispatch();
    try {
      return await result;
    } finally {
      signal?.removeEventListener('abort', abort);
      stream?.destroy();
    }
  }

  private cancel(job: Job, reason: unknown): void {
    this.failWaiting(reason, (each) => each === job);
    for (const session of this.sessions) if (session.isTakenBy(job)) void session.close(reason);
  }

  private dispatch(): void {
    if (this.closing) return;
    this.waiting = this.waiting.filter((job) => {
      const session = this.sessionFor(job);
      session?.send(job);
      return !session;
    });
    for (const { become } of this.waiting) this.grow(become);
  }

  private sessionFor(job: Job): Session | undefined {
    const own = [...this.sessions].filter(({ become }) => isSameUser(become, job.become));
    const shared = needsOwnShell(job) ? undefined : own.find(({ state }) => state === 'shared');
    return shared ?? own.find(({ state }) => state === 'idle');
  }

  /** Starts another shell for the user or, at the host's limit, makes room for one. */
  private grow(become: Become | undefined): void {
    if ([...this.starting].some((each) => isSameUser(each.become, become))) return;
    const sessions = [...this.sessions];
    if (sessions.length + this.starting.size < this.maxSessions) void this.start(become);
    else if (!sessions.some(({ state }) => state === 'closing')) {
      void sessions.find(({ state }) => state === 'idle')?.close();
    }
  }

  private async start(become: Become | undefined): Promise<void> {
    const attempt = { become };
    this.starting.add(attempt);
    const others = this.sessions.size + this.starting.size - 1;
    try {
      const shell = await startShell(this.transport, become);
      if (!this.starting.delete(attempt)) return shell.release();
      this.sessions.add(
        new Session(shell, become, { idle: () => this.dispatch(), gone: (gone, error) => this.forget(gone, error) }),
      );
    } catch (error) {
      if (!this.starting.delete(attempt)) return;
      if (error instanceof ChannelRefusedError && others > 0) this.maxSessions = others;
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
