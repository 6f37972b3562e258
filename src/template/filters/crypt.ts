import { createHash, randomInt } from 'node:crypto';
import { fail } from '../errors.ts';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const IMPLICIT_ROUNDS = 5000;
const MAX_ROUNDS = 5_000_000;
/** The hash's work grows with the square of the length. */
const MAX_PASSWORD_LENGTH = 4096;
const MD5_ROUNDS = 1000;
const MD5_SALT_LENGTH = 8;

/** `turn` says how each group of three bytes is rotated when the digest is written out. */
const SCHEMES = new Map([
  ['sha256', { id: 5, turn: 2 }],
  ['sha512', { id: 6, turn: 1 }],
]);

export function randomText(length: number, alphabet = ALPHABET): string {
  const choices = [...alphabet];
  return Array.from({ length }, () => choices[randomInt(choices.length)]).join('');
}

/** A password hash for /etc/shadow, by the SHA-crypt specification or the MD5 one before it. */
export function crypt(password: string, name: string, salt = randomText(16), chosenRounds?: number): string {
  const rounds = chosenRounds ?? IMPLICIT_ROUNDS;
  const algorithm = name.replace(/_crypt$/, '');
  if (!/^[./\da-z]{1,16}$/i.test(salt)) fail('A salt is 1 to 16 letters, digits, dots or slashes');
  if (password.length > MAX_PASSWORD_LENGTH) fail(`A password to hash has at most ${MAX_PASSWORD_LENGTH} characters`);
  if (algorithm === 'md5') return md5Crypt(Buffer.from(password), salt.slice(0, MD5_SALT_LENGTH));
  const scheme =
    SCHEMES.get(algorithm) ?? fail(`The password hash '${name}' is not supported`, 'Use sha512, sha256 or md5.');
  if (rounds < 1000 || rounds > MAX_ROUNDS) fail(`rounds must be between 1000 and ${MAX_ROUNDS}`);
  const digest = stretch(algorithm, Buffer.from(password), Buffer.from(salt), rounds);
  return `$${scheme.id}$${chosenRounds ? `rounds=${rounds}$` : ''}${salt}$${encode(digest, scheme.turn)}`;
}

type Hash = (parts: Buffer[]) => Buffer;

const hashOf =
  (algorithm: string): Hash =>
  (parts) =>
    createHash(algorithm).update(Buffer.concat(parts)).digest();

/** One part for each bit of the key's length, the lowest first. */
function byBits(key: Buffer, one: Buffer, zero: Buffer): Buffer[] {
  return [...key.length.toString(2).replace(/^0$/, '')].reverse().map((bit) => (bit === '1' ? one : zero));
}

function md5Crypt(key: Buffer, saltText: string): string {
  const [hash, salt] = [hashOf('md5'), Buffer.from(saltText)];
  const alternate = Buffer.alloc(key.length, hash([key, salt, key]));
  const first = hash([key, Buffer.from('$1$'), salt, alternate, ...byBits(key, Buffer.alloc(1), key.subarray(0, 1))]);
  const digest = mix(hash, first, key, salt, MD5_ROUNDS);
  const byte = (index: number) => digest.readUInt8(index);
  const groups = [12, 13, 14, 15, 5].map((last, n) => letters((byte(n) << 16) | (byte(n + 6) << 8) | byte(last), 4));
  return `$1$${saltText}$${groups.join('')}${letters(byte(11), 2)}`;
}

function stretch(algorithm: string, key: Buffer, salt: Buffer, rounds: number): Buffer {
  const hash = hashOf(algorithm);
  const alternate = hash([key, salt, key]);
  const first = hash([key, salt, Buffer.alloc(key.length, alternate), ...byBits(key, alternate, key)]);
  const p = Buffer.alloc(key.length, hash(Array(key.length).fill(key)));
  const s = Buffer.alloc(salt.length, hash(Array(16 + first.readUInt8(0)).fill(salt)));
  return mix(hash, first, p, s, rounds);
}

function mix(hash: Hash, first: Buffer, key: Buffer, salt: Buffer, rounds: number): Buffer {
  let digest = first;
  for (let round = 0; round < rounds; round++) {
    const middle = [...(round % 3 ? [salt] : []), ...(round % 7 ? [key] : [])];
    digest = hash(round % 2 ? [key, ...middle, digest] : [digest, ...middle, key]);
  }
  return digest;
}

function letters(bits: number, count: number): string {
  return Array.from({ length: count }, (_, n) => ALPHABET[(bits >> (6 * n)) & 63]).join('');
}

function encode(digest: Buffer, turn: number): string {
  const third = Math.floor(digest.length / 3);
  let text = '';
  for (let group = 0; group < third; group++) {
    const byte = (place: number) => digest.readUInt8(group + third * ((group * turn + place) % 3));
    text += letters((byte(0) << 16) | (byte(1) << 8) | byte(2), 4);
  }
  const left = digest.length - third * 3;
  return text + letters(digest.readUIntLE(third * 3, left), left + 1);
}
