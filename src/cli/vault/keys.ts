import { isMarked } from '../../base/encoding.ts';
import { SlipwayError } from '../../base/errors.ts';
import { seal } from '../../base/vault/envelope.ts';
import type { Identity, Vault } from '../../base/vault/vault.ts';
import { type Config, loadConfig } from '../../config/config.ts';
import { identityOf, openVault } from '../passwords.ts';
import type { VaultFlags } from '../vault-flags.ts';

export interface EncryptFlags extends VaultFlags {
  readonly output?: string;
  readonly encryptVaultId?: string;
  readonly newVaultId?: string;
  readonly newVaultPasswordFile?: string;
  readonly name?: string[];
  readonly stdinName?: string;
  readonly prompt?: boolean;
}

const configHere = (): Config => loadConfig({ cwd: process.cwd(), env: process.env });

/** With no password given or configured, it asks for one. */
export async function vaultFor(flags: VaultFlags, { isNew = false } = {}): Promise<Vault> {
  const vault = await openVault(flags, configHere(), { isNew });
  return vault.identities.length > 0 ? vault : openVault({ askVaultPass: true }, configHere(), { isNew });
}

export async function encryptingIdentity(flags: EncryptFlags): Promise<Identity> {
  return choose(await vaultFor(flags, { isNew: true }), flags.encryptVaultId ?? configHere().vaultEncryptIdentity);
}

export function choose({ identities }: Vault, wanted: string | undefined): Identity {
  const [first, ...others] = identities.filter(({ id }) => wanted === undefined || id === wanted);
  if (first && others.every(({ id }) => id === first.id)) return typeable(first);
  throw new SlipwayError(first ? 'There are several passwords to encrypt with' : `No password has the id '${wanted}'`, {
    mend: `Give --encrypt-vault-id one of: ${identities.map(({ id }) => id).join(', ')}.`,
  });
}

export async function newIdentity({ newVaultId, newVaultPasswordFile }: EncryptFlags): Promise<Identity> {
  if (newVaultId && newVaultPasswordFile) throw new SlipwayError('Give one new password, not two');
  return typeable(await identityOf(newVaultId ?? `@${newVaultPasswordFile ?? 'prompt'}`, configHere(), true));
}

function typeable(identity: Identity): Identity {
  if (!isMarked(identity.password())) return identity;
  throw new SlipwayError('The password file has a byte-order mark or is UTF-16, so nobody could type this password', {
    mend: 'Save it as UTF-8 without a mark. If it already opens a vault, first give that a new password with `rekey`.',
  });
}

export function sealWith(identity: Identity, plain: Buffer): string {
  if (/[;\s]/.test(identity.id)) throw new SlipwayError(`The vault id '${identity.id}' cannot hold a space or a ';'`);
  return seal(plain, identity.password(), identity.id);
}
