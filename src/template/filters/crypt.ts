import { createHash, randomInt } from 'node:crypto';
import { fail } from '../errors.ts';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const IMPLICIT_ROUNDS = 5000;
const MAX_ROUNDS = 5_000_000;

/** `turn` says how each group of three bytes is rotated when the digest is written out. */
const SCHEMES = new Map([
  ['sha256', { id: 5, turn: 2 }],
  ['sha512', { id: 6, turn: 1 }],
]);

export function randomText(length: number, alphabet = ALPHABET): string {
  const letters = [...alphabet];
  return Array.from({ length }, () => letters[randomInt(letters.length)]).join('');
}

/** A password hash for /etc/shadow, by the SHA-crypt specification. */
export function shaCrypt(password: string, name: string, salt = randomText(16), chosenRounds?: number): string {
  const rounds = chosenRounds ?? IMPLICIT_ROUNDS;
  const algorithm = name.replace(/_crypt$/, '');
  const scheme =
    SCHEMES.get(algorithm) ?? fail(`The password hash '${name}' is not supported`, 'Use sha512 or sha256.');
  if (!/^[./\da-z]{1,16}$/i.test(salt)) fail('A salt is 1 to 16 letters, digits, dots or slashes');
  if (rounds < 1000 || rounds > MAX_ROUNDS) fail(`rounds must be between 1000 and ${MAX_ROUNDS}`);
  const digest = stretch(algorithm, Buffer.from(password), Buffer.from(salt), rounds);
  return `$${scheme.id}$${chosenRounds ? `rounds=${rounds}$` : ''}${salt}$${encode(digest, scheme.turn)}`;
}

function stretch(algorithm: string, key: Buffer, salt: Buffer, rounds: number): Buffer {
  const hash = (parts: Buffer[]) => createHash(algorithm).update(Buffer.concat(parts)).digest();
  const alternate = hash([key, salt, key]);
  const byBits = [...key.length.toString(2).replace(/^0$/, '')].reverse().map((bit) => (bit === '1' ? alternate : key));
  let digest = hash([key, salt, Buffer.alloc(key.length, alternate), ...byBits]);
  const p = Buffer.alloc(key.length, hash(Array(key.length).fill(key)));
  const s = Buffer.alloc(salt.length, hash(Array(16 + digest.readUInt8(0)).fill(salt)));
  for (let round = 0; round < rounds; round++) {
    const middle = [...(round % 3 ? [s] : []), ...(round % 7 ? [p] : [])];
    digest = hash(round % 2 ? [p, ...middle, digest] : [digest, ...middle, p]);
  }
  return digest;
}

function encode(digest: Buffer, turn: number): string {
  const third = Math.floor(digest.length / 3);
  const letters = (bits: number, count: number) =>
    Array.from({ length: count }, (_, n) => ALPHABET[(bits >> (6 * n)) & 63]).join('');
  let text = '';
  for (let group = 0; group < third; group++) {
    const byte = (place: number) => digest.readUInt8(group + third * ((group * turn + place) % 3));
    text += letters((byte(0) << 16) | (byte(1) << 8) | byte(2), 4);
  }
  const left = digest.length - third * 3;
  return text + letters(digest.readUIntLE(third * 3, left), left + 1);
}
