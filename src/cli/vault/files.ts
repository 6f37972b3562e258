import { SlipwayError } from '../../base/errors.ts';
import { isEncrypted } from '../../base/vault/envelope.ts';
import { type EncryptFlags, encryptingIdentity, newIdentity, sealWith, vaultFor } from './keys.ts';
import { read, readEncrypted, write } from './storage.ts';

interface Plain {
  readonly file: string;
  readonly plain: Buffer;
}

export async function view(files: string[], flags: EncryptFlags): Promise<void> {
  for (const { plain } of await openAll(files, flags)) write('-', plain);
}

export async function encrypt(names: string[], flags: EncryptFlags): Promise<void> {
  const files = await Promise.all(inputs(names, flags).map(async (file) => ({ file, plain: await read(file) })));
  const done = files.find(({ plain }) => isEncrypted(plain));
  if (done) throw new SlipwayError(`${done.file} is already encrypted`);
  const identity = await encryptingIdentity(flags);
  for (const { file, plain } of files) write(flags.output ?? file, sealWith(identity, plain));
  report('Encryption successful');
}

export async function decrypt(names: string[], flags: EncryptFlags): Promise<void> {
  for (const { file, plain } of await openAll(inputs(names, flags), flags)) write(flags.output ?? file, plain);
  report('Decryption successful');
}

export async function rekey(names: string[], flags: EncryptFlags): Promise<void> {
  const files = await openAll(names, flags);
  const identity = await newIdentity(flags);
  for (const { file, plain } of files) write(file, sealWith(identity, plain));
  report('Rekey successful');
}

/** Every file is opened before any is written, so that a wrong password changes none. */
async function openAll(files: string[], flags: EncryptFlags): Promise<Plain[]> {
  const texts = await Promise.all(files.map(async (file) => ({ file, text: await readEncrypted(file) })));
  const vault = await vaultFor(flags);
  return texts.map(({ file, text }) => ({ file, plain: vault.open(text, { file, line: 1 }).plain }));
}

function inputs(names: string[], { output }: EncryptFlags): string[] {
  if (output !== undefined && names.length > 1) throw new SlipwayError('--output goes with one file only');
  return names.length > 0 ? names : ['-'];
}

function report(message: string): void {
  if (process.stderr.isTTY) console.error(message);
}
