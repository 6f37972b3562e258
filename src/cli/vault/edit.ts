import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { readBytes } from '../../base/text-file.ts';
import { parseEnvelope } from '../../base/vault/envelope.ts';
import { withPrivateFile } from '../../base/vault/private-file.ts';
import { choose, type EncryptFlags, encryptingIdentity, sealWith, vaultFor } from './keys.ts';
import { readEncrypted, write } from './storage.ts';

export async function create(file: string, flags: EncryptFlags): Promise<void> {
  if (existsSync(file)) throw new SlipwayError(`${file} exists`, { mend: 'Use `vault edit` or `vault encrypt`.' });
  if (!existsSync(dirname(file))) throw new SlipwayError(`There is no folder ${dirname(file)}`, { mend: 'Make it.' });
  const identity = await encryptingIdentity(flags);
  // A password that cannot be read must not cost the user what they typed.
  identity.password();
  write(file, sealWith(identity, await inEditor(file, Buffer.alloc(0))));
}

export async function edit(file: string, flags: EncryptFlags): Promise<void> {
  const text = await readEncrypted(file);
  const vault = await vaultFor(flags);
  const { plain, identity } = vault.open(text, { file, line: 1 });
  const chosen = flags.encryptVaultId === undefined ? undefined : choose(vault, flags.encryptVaultId);
  const edited = await inEditor(file, plain);
  if (edited.equals(plain) && !chosen) return;
  write(file, sealWith(chosen ?? { ...identity, id: parseEnvelope(text).id ?? identity.id }, edited));
}

function inEditor(file: string, plain: Buffer): Promise<Buffer> {
  const editor = process.env.EDITOR || 'vi';
  return withPrivateFile(basename(file), plain, async (copy) => {
    // EDITOR may have arguments, as in `code --wait`.
    const [code] = await once(spawn('/bin/sh', ['-c', `${editor} "$1"`, 'sh', copy], { stdio: 'inherit' }), 'exit');
    if (code !== 0) throw new SlipwayError(`The editor '${editor}' failed, so ${file} is unchanged`);
    return readBytes(copy);
  });
}
