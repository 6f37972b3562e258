import type { Duplex } from 'node:stream';
import type { Client, ClientCallback, ClientChannel, ExecOptions } from 'ssh2';
import { messageOf } from '../../base/errors.ts';
import { exitCode } from '../exit-code.ts';
import type { Process } from '../transport.ts';
import { cannotTunnel } from './failures.ts';
import { gatherWrites } from './gather-writes.ts';
import type { Hop } from './hop.ts';
import { Link, MIN_OPEN_SECONDS } from './link.ts';

/** A connection that ssh2 holds, in this process. */
export class BuiltinLink extends Link {
  constructor(
    private readonly client: Client,
    private readonly socket: Duplex,
    hop: Hop,
    private readonly isTrusted: boolean,
  ) {
    super(hop);
    gatherWrites(socket);
    client.on('error', (error) => this.lose(error.message));
    client.on('end', () => this.lose('the host closed it'));
    client.on('close', () => this.lose('the host closed it'));
  }

  exec(command: string): Promise<Process> {
    const options: ExecOptions & { agentForward: boolean } = {
      agentForward: this.hop.login.forwardAgent && this.isTrusted,
    };
    return this.open(
      (opened) => this.client.exec(command, options, opened),
      (channel) => this.processOn(channel),
      (error) => this.sessionRefusal(messageOf(error)),
    );
  }

  tunnel(to: Hop): Promise<Duplex> {
    const refusal = (why: string) => cannotTunnel(this.hop, to, why);
    return this.open(
      (opened) => this.client.forwardOut('127.0.0.1', 0, to.host, to.port, opened),
      (channel) => channel,
      (error) => refusal(`says: ${messageOf(error)}`),
      { seconds: to.timeoutSeconds || MIN_OPEN_SECONDS, error: () => refusal('did not reach it in time') },
    );
  }

  override close(): void {
    if (!this.lostBy) this.client.end();
    super.close();
  }

  protected hangUp(): void {
    this.socket.destroy();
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
}
