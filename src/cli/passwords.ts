import { typedPassword } from '../base/encoding.ts';
import { SlipwayError } from '../base/errors.ts';
import { type Identity, Vault } from '../base/vault/vault.ts';
import type { Config } from '../config/config.ts';
import { parseVaultId, readPassword, storedIdentity, vaultIdsOf } from '../config/passwords.ts';
import { openPrompter } from '../report/prompter.ts';
import type { VaultFlags } from './vault-flags.ts';

const here = () => ({ cwd: process.cwd(), env: process.env });

/** The command line's passwords, read now so that a wrong path shows at once, and then the configured ones. */
export async function openVault(flags: VaultFlags, config: Config, { isNew = false } = {}): Promise<Vault> {
  const files = [...(flags.vaultPasswordFile ?? []), ...(flags.vaultPassFile ?? [])];
  const asks = flags.askVaultPass || flags.askVaultPassword || config.askVaultPass;
  const given = [...(flags.vaultId ?? []), ...files.map((file) => `@${file}`), ...(asks ? ['prompt'] : [])];
  const identities: Identity[] = [];
  for (const written of new Set([...given, ...vaultIdsOf(config)])) {
    const identity = await identityOf(written, config, isNew);
    if (given.includes(written)) identity.password();
    identities.push(identity);
  }
  return new Vault(identities, config.vaultIdMatch);
}

/** @param isNew A password that is typed in order to encrypt is typed twice. */
export async function identityOf(written: string, config: Config, isNew: boolean): Promise<Identity> {
  const { id, source } = parseVaultId(written, config);
  if (source !== 'prompt') return storedIdentity({ id, source }, here());
  const what = `${isNew ? 'New vault' : 'Vault'} password${id === config.vaultIdentity ? '' : ` (${id})`}`;
  const askFor = async (question: string) => (await ask(question, '--vault-password-file')).trim();
  const password = await askFor(what);
  if (password === '') throw new SlipwayError('A vault password cannot be empty');
  if (isNew && (await askFor(`${what}, again`)) !== password) throw new SlipwayError('The passwords differ');
  return { id, password: () => Buffer.from(password) };
}

export async function loginPasswords(config: Config): Promise<{ password?: string; becomePassword?: string }> {
  const stored = (file: string | undefined) => file && typedPassword(readPassword(file, here()));
  const password = config.askPass
    ? await ask('SSH password', '--connection-password-file')
    : stored(config.connectionPasswordFile);
  const becomePassword = config.becomeAskPass
    ? (await ask('BECOME password', '--become-password-file')) || password
    : (stored(config.becomePasswordFile) ?? config.becomePassword);
  return { password, becomePassword };
}

function ask(what: string, alternative: string): Promise<string> {
  const prompter = openPrompter(process);
  if (prompter) return prompter.secret(what);
  throw new SlipwayError(`There is no terminal on which to ask for the ${what}`, {
    mend: `Give it with ${alternative} FILE instead.`,
  });
}
