import type { Duplex } from 'node:stream';
import ssh2, { type CipherAlgorithm, type Client, type ClientErrorExtensions, type ConnectConfig } from 'ssh2';
import { codeOf } from '../../base/errors.ts';
import { Authenticator } from './authenticator.ts';
import { BuiltinLink } from './builtin-link.ts';
import { connectFailure, DroppedError, NoCommonAlgorithmError, timedOut } from './failures.ts';
import type { Hop } from './hop.ts';
import { checkHostKey, hostKeyAlgorithms } from './host-key.ts';
import type { Keyring } from './keyring.ts';
import { knownKeys } from './known-hosts.ts';
import { ProxyEndedError } from './sockets.ts';
import type { Ask } from './terminal.ts';

/** AES-GCM runs in hardware and needs no separate MAC; ssh2 computes part of ChaCha20-Poly1305 in WebAssembly. */
const CIPHERS: CipherAlgorithm[] = [
  'aes128-gcm@openssh.com',
  'aes256-gcm@openssh.com',
  'aes128-ctr',
  'aes192-ctr',
  'aes256-ctr',
  'chacha20-poly1305@openssh.com',
];

/** One attempt to turn a socket into a logged-in link. */
export class Handshake {
  private readonly client: Client = new ssh2.Client();
  private readonly authenticator: Authenticator;
  private readonly ask: Ask | undefined;
  private hostKey: Buffer | undefined;
  private isKeyChanged = false;
  private deadline: NodeJS.Timeout | undefined;
  private dialogue: Promise<unknown> | undefined;
  private isOver = false;
  private fail: (error: unknown) => void = () => {};

  constructor(
    private readonly hop: Hop,
    keyring: Keyring,
    ask: Ask | undefined,
  ) {
    this.ask = ask && hop.mayAsk ? (dialogue) => this.offTheClock(ask(dialogue)) : undefined;
    this.authenticator = new Authenticator(hop, keyring, this.ask);
  }

  async run(socket: Duplex, signal: AbortSignal): Promise<BuiltinLink> {
    const abort = () => this.fail(signal.reason);
    signal.addEventListener('abort', abort);
    socket.on('error', (error) => this.onError(error));
    try {
      return await new Promise<BuiltinLink>((resolve, reject) => {
        this.fail = reject;
        signal.throwIfAborted();
        this.startClock();
        this.client
          .on('ready', () => resolve(new BuiltinLink(this.client, socket, this.hop, !this.isKeyChanged)))
          .on('error', (error) => this.onError(error))
          .on('close', () => this.onDrop('the server closed the connection'))
          .connect(this.config(socket));
      });
    } catch (error) {
      socket.destroy();
      throw error;
    } finally {
      this.isOver = true;
      clearTimeout(this.deadline);
      signal.removeEventListener('abort', abort);
    }
  }

  private config(sock: Duplex): ConnectConfig {
    const { user, keepalive, login, trust } = this.hop;
    return {
      sock,
      username: user,
      agent: login.agent,
      readyTimeout: 0,
      keepaliveInterval: keepalive.seconds * 1000,
      keepaliveCountMax: keepalive.count,
      algorithms: { cipher: CIPHERS, compress: ['none'], serverHostKey: hostKeyAlgorithms(knownKeys(trust)) },
      hostVerifier: (key: Buffer, verdict: (isTrusted: boolean) => void) => {
        // The key comes again at each rekey.
        if (this.hostKey) return verdict(this.hostKey.equals(key));
        this.whenDone(this.verify(key), () => verdict(true));
      },
      authHandler: (accepted, _isPartial, offer) => this.whenDone(this.authenticator.next(accepted), offer),
    };
  }

  private async verify(key: Buffer): Promise<void> {
    this.isKeyChanged = (await checkHostKey(this.hop.trust, key, this.ask)) === 'changed';
    this.authenticator.withholdsPassword = this.isKeyChanged;
    this.hostKey = Buffer.from(key);
  }

  private whenDone<T>(step: Promise<T>, proceed: (value: T) => void): void {
    step.then((value) => this.isOver || proceed(value)).catch(this.fail);
  }

  private onError(error: Error & ClientErrorExtensions): void {
    const isDrop = ['ECONNRESET', 'EPIPE'].includes(codeOf(error) ?? '') || /before handshake/.test(error.message);
    if (error.level === 'agent') this.authenticator.note(`which failed: ${error.message}`);
    else if (isDrop || error instanceof ProxyEndedError) this.onDrop(error.message);
    else if (this.authenticator.hasBegun) this.fail(this.authenticator.refusal(error.message));
    else if (/no matching/.test(error.message)) this.fail(new NoCommonAlgorithmError(this.hop, error.message));
    else this.fail(connectFailure(this.hop, codeOf(error), error.message));
  }

  private onDrop(why: string): void {
    const dropped = new DroppedError(this.hop, why);
    if (this.dialogue) this.dialogue.then(() => this.fail(dropped), this.fail);
    else this.fail(this.authenticator.hasBegun ? this.authenticator.refusal(why) : dropped);
  }

  private startClock(): void {
    const { timeoutSeconds } = this.hop;
    const timeOut = () => this.fail(timedOut(this.hop));
    if (!this.isOver && timeoutSeconds > 0) this.deadline = setTimeout(timeOut, timeoutSeconds * 1000);
  }

  /** The time that a person takes to answer does not count. */
  private offTheClock<T>(dialogue: Promise<T>): Promise<T> {
    clearTimeout(this.deadline);
    this.dialogue = dialogue;
    return dialogue.finally(() => {
      this.dialogue = undefined;
      this.startClock();
    });
  }
}
