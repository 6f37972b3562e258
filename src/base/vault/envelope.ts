import { createCipheriv, createHmac, pbkdf2Sync, randomBytes, timingSafeEqual } from 'node:crypto';
import { decodeLoosely } from '../encoding.ts';
import { InputError } from '../errors.ts';

const HEADER = '$ANSIBLE_VAULT;';
/** How much of a file tells whether it is encrypted, however an editor saved it. */
export const TELLING_BYTES = 64;
const DEFAULT_ID = 'default';
const ITERATIONS = 10_000;
const BLOCK_BYTES = 16;

/** Encrypted content that cannot be opened. */
export class VaultError extends InputError {}

/** Ansible Vault's formats 1.1 and 1.2, of which the second names its password. */
export interface Envelope {
  readonly id: string | undefined;
  readonly salt: Buffer;
  readonly signature: Buffer;
  readonly ciphertext: Buffer;
}

export function isEncrypted(bytes: Buffer): boolean {
  return decodeLoosely(bytes.subarray(0, TELLING_BYTES))
    .replace(/^[\r\n]+/, '')
    .startsWith(HEADER);
}

export function parseEnvelope(text: string): Envelope {
  const [header = '', ...lines] = text.trim().split(/[\r\n]/);
  const [, version = '', cipher, id] = header.trim().split(';');
  if (!header.startsWith(HEADER) || !['1.1', '1.2'].includes(version) || cipher !== 'AES256') {
    throw new VaultError('This is not in a vault format that Slipway reads', {
      mend: `Its first line must start with ${HEADER}1.1;AES256 or ${HEADER}1.2;AES256.`,
    });
  }
  const [salt, signature, ciphertext] = fromHex(lines.join('').replace(/\s/g, '')).toString().split('\n').map(fromHex);
  if (!salt || signature?.length !== 32 || !ciphertext) throw damaged();
  return { id, salt, signature, ciphertext };
}

/** The plain text, if this is the password. */
export function unseal({ salt, signature, ciphertext }: Envelope, password: Buffer): Buffer | undefined {
  const { sign, crypt } = keysOf(password, salt);
  if (!timingSafeEqual(sign(ciphertext), signature)) return undefined;
  const padded = crypt(ciphertext);
  return padded.subarray(0, padded.length - (padded.at(-1) ?? 0));
}

export function seal(plain: Buffer, password: Buffer, id: string): string {
  const salt = randomBytes(32);
  const { sign, crypt } = keysOf(password, salt);
  const padding = BLOCK_BYTES - (plain.length % BLOCK_BYTES);
  const ciphertext = crypt(Buffer.concat([plain, Buffer.alloc(padding, padding)]));
  const body = [salt, sign(ciphertext), ciphertext].map((part) => part.toString('hex')).join('\n');
  const header = HEADER + (id === DEFAULT_ID ? '1.1;AES256' : `1.2;AES256;${id}`);
  return `${header}\n${Buffer.from(body)
    .toString('hex')
    .replace(/.{1,80}/g, '$&\n')}`;
}

function keysOf(password: Buffer, salt: Buffer) {
  const keys = pbkdf2Sync(password, salt, ITERATIONS, 80, 'sha256');
  return {
    // In counter mode, encrypting and decrypting are the same.
    crypt: (bytes: Buffer) => createCipheriv('aes-256-ctr', keys.subarray(0, 32), keys.subarray(64)).update(bytes),
    sign: (bytes: Buffer) => createHmac('sha256', keys.subarray(32, 64)).update(bytes).digest(),
  };
}

function fromHex(text: string): Buffer {
  const bytes = Buffer.from(text, 'hex');
  if (bytes.length * 2 !== text.length) throw damaged();
  return bytes;
}

function damaged(): VaultError {
  return new VaultError('This encrypted text is damaged', { mend: 'Restore it from version control.' });
}
