import type { Duplex } from 'node:stream';
import type { Client, ClientCallback, ClientChannel, ExecOptions } from 'ssh2';
import { messageOf } from '../../base/errors.ts';
import { exitCode } from '../exit-code.ts';
import { ChannelRefusedError, type Process, UnreachableError } from '../transport.ts';
import { gatherWrites } from './gather-writes.ts';
import { type Hop, labelOf } from './hop.ts';
import { cannotConnect } from './sockets.ts';

/** On a slow link, a request for a channel may queue behind megabytes of an upload. */
const MIN_OPEN_SECONDS = 30;

/** One logged-in SSH connection. When it is lost, everything that waits on it fails. */
export class Link {
  private lostBy: UnreachableError | undefined;
  private readonly dependants = new Set<(error: UnreachableError) => void>();

  constructor(
    private readonly client: Client,
    private readonly socket: Duplex,
    private readonly hop: Hop,
    private readonly isTrusted: boolean,
  ) {
    gatherWrites(socket);
    client.on('error', (error) => this.lose(error.message));
    client.on('end', () => this.lose('the host closed it'));
    client.on('close', () => this.lose('the host closed it'));
  }

  /** Calls back once, when the link is lost or closed. Returns a way to stop listening. */
  onLost(listener: (error: UnreachableError) => void): () => void {
    if (this.lostBy) listener(this.lostBy);
    else this.dependants.add(listener);
    return () => this.dependants.delete(listener);
  }

  exec(command: string): Promise<Process> {
    const options: ExecOptions & { agentForward: boolean } = {
      agentForward: this.hop.login.forwardAgent && this.isTrusted,
    };
    return this.open(
      (opened) => this.client.exec(command, options, opened),
      (channel) => this.processOn(channel),
      (error) =>
        new ChannelRefusedError(`${labelOf(this.hop)} refused a session: ${messageOf(error)}`, {
          mend: "Check MaxSessions in the host's sshd_config, and that this user may run commands.",
        }),
    );
  }

  tunnel(to: Hop): Promise<Duplex> {
    const mend = 'Check that the host is up, and that the bastion has AllowTcpForwarding on.';
    const refusal = (why: string) => cannotConnect(to, `the bastion ${labelOf(this.hop)} ${why}`, mend);
    return this.open(
      (opened) => this.client.forwardOut('127.0.0.1', 0, to.host, to.port, opened),
      (channel) => channel,
      (error) => refusal(`says: ${messageOf(error)}`),
      { seconds: to.timeoutSeconds || MIN_OPEN_SECONDS, error: () => refusal('did not reach it in time') },
    );
  }

  close(): void {
    if (!this.lostBy) this.client.end();
    this.lose('it was closed');
  }

  /** `adopt` runs at once, because the channel's first events may be in the same packet as its opening. */
  private open<T>(
    request: (opened: ClientCallback) => void,
    adopt: (channel: ClientChannel) => T,
    refusal: (error: unknown) => Error,
    patience = {
      seconds: Math.max(MIN_OPEN_SECONDS, this.hop.timeoutSeconds),
      error: () => this.lose('the host does not answer'),
    },
  ): Promise<T> {
    let isLate = false;
    let cleanUp = () => {};
    return new Promise<T>((resolve, reject) => {
      const timer = setTimeout(() => {
        isLate = true;
        reject(patience.error());
      }, patience.seconds * 1000);
      const stopListening = this.onLost(reject);
      cleanUp = () => {
        clearTimeout(timer);
        stopListening();
      };
      try {
        request((error, channel) => {
          if (error) reject(refusal(error));
          else if (isLate) channel.destroy();
          else resolve(adopt(channel));
        });
      } catch (error) {
        reject(this.lose(messageOf(error)));
      }
    }).finally(() => cleanUp());
  }

  private processOn(channel: ClientChannel): Process {
    let isReleased = false;
    // A process need not read all its input; its exit code tells how it went.
    channel.on('error', () => {});
    const exit = new Promise<number>((resolve, reject) => {
      const stopListening = this.onLost(reject);
      channel.once('exit', (code: number | null, signal?: string) => resolve(exitCode(code, signal)));
      channel.once('close', () => {
        stopListening();
        if (isReleased) resolve(exitCode(null, 'SIGHUP'));
        else reject(this.lossError('the session ended without an exit code'));
      });
    });
    // A caller who has let go of the process does not wait for it.
    exit.catch(() => {});
    const release = () => {
      isReleased = true;
      channel.stderr.resume();
      if (!this.lostBy) channel.resume().destroy();
    };
    return { stdin: channel, stdout: channel, stderr: channel.stderr, exit, release };
  }

  private lose(why: string): UnreachableError {
    if (this.lostBy) return this.lostBy;
    this.lostBy = this.lossError(why);
    this.socket.destroy();
    for (const dependant of this.dependants) dependant(this.lostBy);
    this.dependants.clear();
    return this.lostBy;
  }

  private lossError(why: string): UnreachableError {
    return new UnreachableError(`The connection to ${labelOf(this.hop)} was lost: ${why}`, {
      mend: 'Check the host and the network, and run again.',
    });
  }
}
