import ssh2, { type AnyAuthMethod, type IdentityCallback, type ParsedKey } from 'ssh2';
import { LoginDeniedError } from './failures.ts';
import type { Hop } from './hop.ts';
import type { KeyFile, Keyring } from './keyring.ts';
import type { Ask } from './terminal.ts';

/** Offers a server one credential after another, and can say afterwards what was tried. */
export class Authenticator {
  /** Set when the server's key has changed: a password would go to whoever answered. */
  withholdsPassword = false;
  private readonly tried: string[] = [];
  private readonly offers = this.allOffers();
  private accepted: readonly string[] | undefined;

  constructor(
    private readonly hop: Hop,
    private readonly keyring: Keyring,
    private readonly ask: Ask | undefined,
  ) {}

  get hasBegun(): boolean {
    return this.tried.length > 0;
  }

  async next(accepted: readonly string[] | null): Promise<AnyAuthMethod> {
    this.accepted = accepted ?? this.accepted;
    const offer = await this.offers.next();
    if (offer.done) throw this.refusal();
    return offer.value;
  }

  note(attempt: string): void {
    this.tried.push(attempt);
  }

  refusal(how?: string): LoginDeniedError {
    const tried = this.hasBegun ? `Tried ${this.tried.join('; ')}` : 'There is no key, agent or password to try';
    return new LoginDeniedError(this.hop, this.accepted ?? [], tried, how);
  }

  /** What the user named comes first, since servers allow few tries, and what needs a question comes last. */
  private async *allOffers(): AsyncGenerator<AnyAuthMethod> {
    const { keyFiles, keysAreNamed } = this.hop.login;
    const files = keyFiles.map((path) => this.keyring.read(path)).filter(({ text }) => text || keysAreNamed);
    const plain = files.filter(({ isEncrypted }) => !isEncrypted);
    if (keysAreNamed) yield* this.keys(plain);
    if (!this.accepted) yield { type: 'none', username: this.hop.user };
    yield* this.password();
    yield* this.agent(files);
    if (!keysAreNamed) yield* this.keys(plain);
    yield* this.keys(files.filter(({ isEncrypted }) => isEncrypted));
  }

  private allows(method: string): boolean {
    return this.hop.login.methods.includes(method) && (this.accepted?.includes(method) ?? true);
  }

  private async *keys(files: readonly KeyFile[]): AsyncGenerator<AnyAuthMethod> {
    for (const file of files) {
      if (!this.allows('publickey')) return;
      const key = file.isEncrypted && this.ask ? await this.keyring.unlock(file, this.ask) : file.key;
      const isUsable = key?.isPrivateKey();
      this.note(`the key ${file.path}${isUsable ? '' : ` (not used: ${file.fault ?? 'it is a public key'})`}`);
      if (key && isUsable) yield { type: 'publickey', username: this.hop.user, key };
    }
  }

  private *agent(files: readonly KeyFile[]): Generator<AnyAuthMethod> {
    const { agent: socket, identitiesOnly } = this.hop.login;
    if (!socket || !this.allows('publickey')) return;
    const isNamed = (key: ParsedKey) => files.some((file) => this.keyring.holds(file, key.getPublicSSH()));
    const choose = (keys: ParsedKey[]) => [...new Set([...keys.filter(isNamed), ...(identitiesOnly ? [] : keys)])];
    this.note('the agent');
    yield { type: 'agent', username: this.hop.user, agent: new ChoosyAgent(socket, choose) };
  }

  private *password(): Generator<AnyAuthMethod> {
    const { user: username, login } = this.hop;
    const { password } = login;
    if (password === undefined) return;
    if (this.withholdsPassword) return this.note('no password, because the host key has changed');
    if (this.allows('password')) {
      this.note('the password');
      yield { type: 'password', username, password };
    }
    if (this.allows('keyboard-interactive')) {
      this.note('the password at a prompt');
      yield {
        type: 'keyboard-interactive',
        username,
        prompt: (_name, _instructions, _language, prompts, answer) =>
          answer(prompts.map(({ echo }) => (echo ? '' : password))),
      };
    }
  }
}

class ChoosyAgent extends ssh2.OpenSSHAgent {
  constructor(
    socket: string,
    private readonly choose: (keys: ParsedKey[]) => ParsedKey[],
  ) {
    super(socket);
  }

  override getIdentities(done: IdentityCallback<ParsedKey>): void {
    super.getIdentities((error, keys = []) => done(error, this.choose(keys.filter((key) => 'getPublicSSH' in key))));
  }
}
