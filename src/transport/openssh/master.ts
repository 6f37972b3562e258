import { type ChildProcessWithoutNullStreams, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { messageOf } from '../../base/errors.ts';
import { exitCode } from '../exit-code.ts';
import type { Hop } from '../ssh/hop.ts';
import { Link, MIN_OPEN_SECONDS } from '../ssh/link.ts';
import type { Process } from '../transport.ts';
import { checkArguments, sessionArguments } from './arguments.ts';

/** ssh's own failures end with this code, and so may a command. */
const SSH_FAILED = 255;
const REFUSED = /^mux_client_request_session: session request failed: (.*)/m;
const LAST_WORDS_MS = 1000;

/** A connection that an OpenSSH ControlMaster holds. Each process is another `ssh`, which goes through it. */
export class Master extends Link {
  constructor(
    hop: Hop,
    /** Holds the control socket. Only this user can enter it. */
    readonly folder: string,
    private readonly env: NodeJS.ProcessEnv,
    protected readonly hangUp: () => void,
  ) {
    super(hop);
  }

  ended(why: string): void {
    this.lose(why);
  }

  async exec(command: string): Promise<Process> {
    if (this.lostBy) throw this.lostBy;
    const args = sessionArguments(this.hop, this.folder, command);
    const ssh = spawn(this.hop.openSsh.program, args, { env: this.env, detached: true });
    await once(ssh, 'spawn').catch((error) => {
      throw this.lossError(messageOf(error));
    });
    const started = this.processOf(ssh);
    const [, refusal] = REFUSED.exec(await firstComplaint(started)) ?? [];
    if (refusal === undefined) return started;
    started.release();
    throw this.sessionRefusal(refusal);
  }

  private processOf(ssh: ChildProcessWithoutNullStreams): Process {
    const { stdin, stdout, stderr } = ssh;
    // A process need not read all its input; its exit code tells how it went.
    for (const stream of [stdin, stdout, stderr]) stream.on('error', () => {});
    const exit = new Promise<number>((resolve, reject) => {
      const stopListening = this.onLost(reject);
      ssh.once('exit', async (code, signal) => {
        if (code === SSH_FAILED && !ssh.killed) await this.check();
        stopListening();
        resolve(exitCode(code, signal));
      });
    });
    // A caller who has let go of the process does not wait for it.
    exit.catch(() => {});
    const release = () => {
      for (const stream of [stdin, stdout, stderr]) stream.destroy();
      ssh.kill();
    };
    return { stdin, stdout, stderr, exit, release };
  }

  /** Loses the link unless the master answers. One that is ending gets a moment to say why. */
  private check(): Promise<unknown> {
    return new Promise((resolve) => {
      execFile(this.hop.openSsh.program, checkArguments(this.folder), { env: this.env }, (error) => {
        if (!error) return resolve(undefined);
        const timer = setTimeout(() => this.lose('ssh does not answer'), LAST_WORDS_MS);
        this.onLost(() => resolve(clearTimeout(timer)));
      });
    });
  }
}

/** ssh says nothing when a session opens, so this waits for any output. It gives what is on stderr, and leaves it there. */
async function firstComplaint({ stdout, stderr, exit }: Process): Promise<string> {
  const heard = new AbortController();
  const timer = setTimeout(() => heard.abort(), MIN_OPEN_SECONDS * 1000);
  const readable = [stdout, stderr].map((stream) => once(stream, 'readable', { signal: heard.signal }).catch(() => {}));
  // When ssh ends without a word on stdout, its reason is on stderr.
  const [output, complaint] = readable;
  try {
    await Promise.race([output?.then(() => (stdout.readableLength > 0 ? undefined : complaint)), complaint, exit]);
  } finally {
    clearTimeout(timer);
    heard.abort();
  }
  const said: Buffer | null = stderr.read();
  if (said) stderr.unshift(said);
  return String(said ?? '');
}
