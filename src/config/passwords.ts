import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { expandHome } from '../base/paths.ts';
import { readBytes } from '../base/text-file.ts';
import { type Identity, Vault } from '../base/vault/vault.ts';
import type { Config, Surroundings } from './config.ts';

/** Each is `SOURCE` or `ID@SOURCE`, where a source is a file, a program or `prompt`. */
export function vaultIdsOf({ vaultIdentityList, vaultPasswordFile, vaultIdentity }: Config): string[] {
  return [...vaultIdentityList, ...(vaultPasswordFile ? [`${vaultIdentity}@${vaultPasswordFile}`] : [])];
}

export function parseVaultId(written: string, config: Config): { id: string; source: string } {
  const [, id, source = written] = /^([^@/]*)@(.*)$/s.exec(written) ?? [];
  return { id: id || config.vaultIdentity, source };
}

/** The vault of ansible.cfg and the environment alone. */
export function configuredVault(config: Config, surroundings: Surroundings): Vault {
  const identities = vaultIdsOf(config).map((each) => storedIdentity(parseVaultId(each, config), surroundings));
  return new Vault(identities, config.vaultIdMatch);
}

/** Its password is read when it is first needed. */
export function storedIdentity({ id, source }: { id: string; source: string }, surroundings: Surroundings): Identity {
  const args = /-client(\.\w+)?$/.test(source) ? ['--vault-id', id] : [];
  let known: Buffer | undefined;
  return {
    id,
    password() {
      known ??= readPassword(source, surroundings, args);
      return known;
    },
  };
}

/** What a file holds, or what it prints if it is a program. `-` is stdin. */
export function readPassword(source: string, { cwd, env }: Surroundings, args: readonly string[] = []): Buffer {
  const file = source === '-' ? '/dev/stdin' : resolve(cwd, expandHome(source, env.HOME));
  const content = readBytes(file);
  const isProgram = /^(#!|.ELF|\xcf\xfa\xed\xfe)/.test(content.toString('latin1', 0, 4)) && statSync(file).mode & 0o111;
  const password = isProgram
    ? outputOf(file, args, { cwd, env }).replace(/^[\r\n]+|[\r\n]+$/g, '')
    : content.toString('latin1').replace(/^[ \t-\r]+|[ \t-\r]+$/g, '');
  if (password === '') throw new InputError(`${file} gives an empty password`);
  return Buffer.from(password, 'latin1');
}

function outputOf(file: string, args: readonly string[], { cwd, env }: Surroundings): string {
  const { status, signal, error, stdout } = spawnSync(file, args, { cwd, env, stdio: ['inherit', 'pipe', 'inherit'] });
  if (status === 0) return stdout.toString('latin1');
  throw new InputError(`The password program ${file} failed: ${error?.message ?? signal ?? `exit code ${status}`}`);
}
