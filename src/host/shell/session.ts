import { SlipwayError } from '../../base/errors.ts';
import { type Process, UnreachableError } from '../../transport/transport.ts';
import { atMost, ended } from './ended.ts';
import { FrameReader, newMarker } from './frames.ts';
import { type Job, needsOwnShell, newJob } from './job.ts';
import { Pins } from './pins.ts';
import { exclusiveRequest, Note, pipelinedRequest, prelude, residentRequest, streamRequest } from './protocol.ts';
import type { Become, ShellResult } from './shell.ts';
import { isStream, pump, type Stream } from './stream.ts';

const CLOSE_MS = 3000;
/** Of a script that is not Slipway's own to bound. V8 can hold neither a much longer text, nor a list of its lines. */
const MOST_OUTPUT_MB = 110;

export interface SessionEvents {
  idle(): void;
  /** The shell has ended, and its channel is free. */
  gone(session: Session, linkError?: unknown): void;
}

/** One long-lived shell. It answers jobs in the order in which they were sent. */
export class Session {
  /** A shell with pins takes only short scripts, since stopping a long one ends the shell. */
  readonly pins: Pins;
  private readonly marker = newMarker();
  private readonly stdout = new FrameReader(this.marker);
  private readonly stderr = new FrameReader(this.marker);
  private readonly jobs: Job[] = [];
  private isRetired = false;
  private silentSince = 0;
  private outputBytes = 0;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly shell: Process,
    readonly become: Become | undefined,
    private readonly events: SessionEvents,
    leaseSeconds: number,
  ) {
    this.pins = new Pins((script) => this.runResident(script), leaseSeconds);
    shell.stdout.on('data', (chunk: Buffer) => this.receive(this.stdout, chunk));
    shell.stderr.on('data', (chunk: Buffer) => this.receive(this.stderr, chunk));
    shell.stdin.write(prelude(this.marker));
    shell.exit.then(
      () => this.onExit(),
      (error) => this.onLinkLost(error),
    );
  }

  get state(): 'idle' | 'shared' | 'taken' | 'closing' {
    const [job] = this.jobs;
    if (this.isRetired) return 'closing';
    if (!job) return 'idle';
    return needsOwnShell(job) ? 'taken' : 'shared';
  }

  send(job: Job): void {
    const { script, stdin, exclusive } = job;
    this.enqueue(job);
    if (isStream(stdin)) this.shell.stdin.write(streamRequest(script, this.marker, exclusive));
    else this.shell.stdin.write((exclusive ? exclusiveRequest : pipelinedRequest)(script, stdin));
  }

  /** Whether the job runs here, and alone, so that closing the shell stops it and no other. */
  isTakenBy(job: Job): boolean {
    return this.jobs[0] === job && needsOwnShell(job);
  }

  /** Whether a script that should be short has held up the shell for this long. */
  isStuckFor(milliseconds: number): boolean {
    const [job] = this.jobs;
    return job !== undefined && !needsOwnShell(job) && performance.now() - this.silentSince >= milliseconds;
  }

  /** Ends the shell, and with it an exclusive script. Unanswered jobs fail with `reason`. */
  close(reason?: unknown): Promise<void> {
    this.closing ??= this.end(reason);
    return this.closing;
  }

  private enqueue(job: Job): void {
    if (this.jobs.push(job) === 1) this.silentSince = performance.now();
  }

  private async runResident(script: string): Promise<ShellResult> {
    if (this.isRetired) throw new UnreachableError('The shell on the host ended');
    const { job, result } = newJob(script, this.become, {});
    this.enqueue(job);
    this.shell.stdin.write(residentRequest(script));
    return result;
  }

  private async end(reason: unknown): Promise<void> {
    this.isRetired = true;
    this.pins.lose(reason);
    const unanswered = this.jobs.splice(0);
    if (isStream(unanswered[0]?.stdin)) this.shell.release();
    else this.shell.stdin.end();
    await atMost(CLOSE_MS, this.shell.exit);
    this.shell.release();
    this.events.gone(this);
    for (const job of unanswered) job.reject(reason);
  }

  private receive(reader: FrameReader, chunk: Buffer): void {
    const [job] = this.jobs;
    // What a stopped script or a daemon prints meanwhile is for nobody.
    if (this.closing) return;
    this.outputBytes += chunk.length;
    if (job?.exclusive && this.outputBytes > MOST_OUTPUT_MB * 1e6) return void this.close(tooMuchOutput());
    reader.push(chunk);
    if (isStream(job?.stdin)) this.feed(job.stdin);
    while (this.stderr.frames.length > 0 && this.answerNext());
  }

  /** Input that came before the shell had read the whole request would be lost in the shell's buffer. */
  private feed(input: Stream): void {
    if (this.stdout.frames[0]?.note !== Note.reading) return;
    this.stdout.frames.shift();
    pump(input, this.shell.stdin).catch((error) => this.close(error));
  }

  private answerNext(): boolean {
    const last = this.stdout.frames.findIndex(({ note }) => /^\d/.test(note));
    if (last < 0) return false;
    const frames = this.stdout.frames.splice(0, last + 1);
    const [code, remark] = frames[last]?.note.split(' ') ?? [];
    const job = this.jobs.shift();
    this.silentSince = performance.now();
    this.outputBytes = 0;
    job?.resolve({ code: Number(code), stdout: bodyOf(frames), stderr: bodyOf(this.stderr.frames.splice(0, 1)) });
    if (remark === Note.leftovers || isStream(job?.stdin)) void this.close();
    else if (this.state === 'idle') this.events.idle();
    return true;
  }

  /** A script that kills its shell, as `kill 0` does, ends with the shell's code. */
  private async onExit(): Promise<void> {
    if (this.isRetired) return;
    this.isRetired = true;
    this.pins.lose();
    const code = await ended(this.shell);
    const stdout = Buffer.concat([bodyOf(this.stdout.frames), this.stdout.unfinished()]);
    this.jobs.shift()?.resolve({ code, stdout, stderr: this.stderr.unfinished() });
    await this.close(new UnreachableError(`The shell on the host ended with code ${code} before it ran the command`));
  }

  private onLinkLost(error: unknown): void {
    this.isRetired = true;
    this.pins.lose(error);
    this.events.gone(this, error);
    for (const job of this.jobs.splice(0)) job.reject(error);
  }
}

function tooMuchOutput(): SlipwayError {
  return new SlipwayError(`The command was stopped, because it printed more than ${MOST_OUTPUT_MB} MB`, {
    mend: 'Send its output to a file, and `fetch` that if you need it.',
  });
}

function bodyOf(frames: readonly { body: Buffer }[]): Buffer {
  const [first] = frames;
  return first && frames.length === 1 ? first.body : Buffer.concat(frames.map(({ body }) => body));
}
