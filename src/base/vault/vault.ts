import { isMarked, typedPassword } from '../encoding.ts';
import { at, type Origin } from '../errors.ts';
import { parseEnvelope, unseal, VaultError } from './envelope.ts';

export interface Identity {
  readonly id: string;
  password(): Buffer;
}

export interface Opened {
  readonly plain: Buffer;
  readonly identity: Identity;
}

/** The passwords of one command, and the secrets that they have opened. */
export class Vault {
  readonly #opened = new Map<string, Opened>();
  readonly #secrets = new Set<string>();
  readonly #watchers: ((secret: string) => void)[] = [];

  /** @param matchesIds Try a password only on what bears its id. */
  constructor(
    readonly identities: readonly Identity[] = [],
    private readonly matchesIds = false,
  ) {}

  open(text: string, origin: Origin | undefined): Opened {
    const opened = this.#opened.get(text) ?? at(origin, () => this.#tryPasswords(text));
    this.#opened.set(text, opened);
    return opened;
  }

  /** Notes decrypted text that no output may show. */
  keepSecret(secret: string): void {
    if (this.#secrets.has(secret)) return;
    this.#secrets.add(secret);
    for (const watcher of this.#watchers) watcher(secret);
  }

  /** Tells of every secret: those so far, and those to come. */
  watch(watcher: (secret: string) => void): void {
    for (const secret of this.#secrets) watcher(secret);
    this.#watchers.push(watcher);
  }

  #tryPasswords(text: string): Opened {
    const envelope = parseEnvelope(text);
    const subject = envelope.id ? `This is encrypted with the vault id '${envelope.id}'` : 'This is encrypted';
    if (this.identities.length === 0) {
      throw new VaultError(`${subject}, and no vault password was given`, {
        mend: 'Add --vault-password-file FILE, --vault-id ID@FILE or --ask-vault-pass.',
      });
    }
    const named = this.identities.filter(({ id }) => id === (envelope.id ?? 'default'));
    for (const identity of new Set(this.matchesIds ? named : [...named, ...this.identities])) {
      for (const password of readingsOf(identity.password())) {
        const plain = unseal(envelope, password);
        if (plain) return { plain, identity: { id: identity.id, password: () => password } };
      }
    }
    throw new VaultError(`${subject}, and no vault password that was given opens it`, {
      mend: this.matchesIds ? 'Check the password, and its id: vault_id_match is set.' : 'Check the password.',
    });
  }
}

/** Ansible takes a password file's byte-order mark or UTF-16 for a part of the password, so a vault may have either. */
function readingsOf(password: Buffer): Buffer[] {
  return isMarked(password) ? [Buffer.from(typedPassword(password)), password] : [password];
}
