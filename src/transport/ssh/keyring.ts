import { createPrivateKey } from 'node:crypto';
import { existsSync } from 'node:fs';
import ssh2, { type ParsedKey } from 'ssh2';
import { messageOf } from '../../base/errors.ts';
import { readTextFile } from '../../base/text-file.ts';
import type { Ask } from './terminal.ts';

const PASSPHRASE_TRIES = 3;

export interface KeyFile {
  readonly path: string;
  readonly text: string;
  readonly key?: ParsedKey;
  /** Why there is no key. */
  readonly fault?: string;
  readonly isEncrypted?: boolean;
}

/** Private keys, each read and unlocked once for all hosts. */
export class Keyring {
  private readonly files = new Map<string, KeyFile>();
  private readonly unlocked = new Map<string, Promise<ParsedKey | undefined>>();

  read(path: string): KeyFile {
    const file = this.files.get(path) ?? readKeyFile(path);
    if (file.text) this.files.set(path, file);
    return file;
  }

  unlock({ path, text }: KeyFile, ask: Ask): Promise<ParsedKey | undefined> {
    const key =
      this.unlocked.get(path) ??
      ask(async (prompter) => {
        for (let tries = 0; tries < PASSPHRASE_TRIES; tries++) {
          const passphrase = await prompter.secret(`${tries > 0 ? 'That was wrong. ' : ''}Passphrase for ${path}:`);
          if (!passphrase) break;
          const parsed = parseKey(text, passphrase);
          if (!(parsed instanceof Error)) return parsed;
        }
        return undefined;
      });
    this.unlocked.set(path, key);
    return key;
  }

  /** Whether a file is that of an agent's key. OpenSSH's format holds the public key in the clear, even if encrypted. */
  holds({ path, text, key }: KeyFile, publicKey: Buffer): boolean {
    const known = key ?? this.read(`${path}.pub`).key;
    if (known) return known.getPublicSSH().equals(publicKey);
    return Buffer.from(text.replace(/-----.*-----/g, ''), 'base64').includes(publicKey);
  }
}

function readKeyFile(path: string): KeyFile {
  if (!existsSync(path)) return { path, text: '', fault: 'there is no such file' };
  try {
    const text = readTextFile(path);
    const key = parseKey(text);
    if (!(key instanceof Error)) return { path, text, key };
    const isEncrypted = /encrypted/i.test(key.message) || text.includes('ENCRYPTED');
    return { path, text, isEncrypted, fault: isEncrypted ? 'it needs a passphrase' : key.message };
  } catch (error) {
    return { path, text: '', fault: messageOf(error) };
  }
}

function parseKey(text: string, passphrase?: string): ParsedKey | Error {
  if (!/BEGIN (ENCRYPTED )?PRIVATE KEY/.test(text)) return ssh2.utils.parseKey(text, passphrase);
  // ssh2 does not read PKCS #8, which OpenSSL and some clouds hand out.
  try {
    const key = createPrivateKey({ key: text, passphrase: passphrase ?? '' });
    return ssh2.utils.parseKey(key.export({ format: 'pem', type: key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs1' }));
  } catch (error) {
    return new Error(messageOf(error));
  }
}
