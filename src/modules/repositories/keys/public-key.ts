import { createHash } from 'node:crypto';
import { InputError } from '../../../base/errors.ts';
import { dearmor } from './armor.ts';
import { type Packet, packetsOf, signedAt, TAGS } from './packets.ts';

export interface PublicKey {
  /** In capitals, as all ids here are. */
  readonly fingerprint: string;
  /** Its own fingerprint, then those of its subkeys. */
  readonly fingerprints: readonly string[];
  /** The time of its newest signature. A key that is renewed keeps its fingerprint, and gains a signature. */
  readonly signedAt: number;
  readonly bytes: Buffer;
}

/** The keys in a keyring, binary or armored; undefined if it is none. Signatures are left for apt and rpm to verify. */
export function parseKeys(data: Buffer): PublicKey[] | undefined {
  try {
    const groups: Packet[][] = [];
    for (const packet of packetsOf(dearmor(data))) {
      if (packet.tag === TAGS.publicKey) groups.push([]);
      if (groups.length === 0) return undefined;
      if (packet.tag !== TAGS.trust) groups.at(-1)?.push(packet);
    }
    return groups.map(keyOf);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The keys that a user has pointed to, of which there must be one at least. */
export function offeredKeys(data: Buffer, origin: string): [PublicKey, ...PublicKey[]] {
  const [first, ...rest] = parseKeys(data) ?? [];
  if (first) return [first, ...rest];
  throw new InputError(`There is no OpenPGP public key in ${origin}`, {
    mend: 'Check that it is the key itself, whole, and not a page about it.',
  });
}

function keyOf(packets: Packet[]): PublicKey {
  const fingerprints = packets
    .filter(({ tag }) => [TAGS.publicKey, TAGS.publicSubkey].includes(tag))
    .map(fingerprintOf);
  return {
    fingerprint: fingerprints[0] ?? '',
    fingerprints,
    signedAt: Math.max(0, ...packets.filter(({ tag }) => tag === TAGS.signature).map(signedAt)),
    bytes: Buffer.concat(packets.map(({ bytes }) => bytes)),
  };
}

/** RFC 9580, section 5.5.4. */
function fingerprintOf({ body }: Packet): string {
  const version = body.readUInt8(0);
  const [algorithm, mark, width] = version > 4 ? ['sha256', 0x95 + version, 4] : ['sha1', 0x99, 2];
  const header = Buffer.alloc(1 + width, mark);
  header.writeUIntBE(body.length, 1, width);
  return createHash(algorithm).update(header).update(body).digest('hex').toUpperCase();
}

/** A fingerprint, or the 8 or 16 digits that stand for one; undefined if the text is neither. */
export function parseKeyId(text: string): string | undefined {
  return /^(?:0X)?([\dA-F]{8}|[\dA-F]{16,64})$/.exec(text.replace(/\s/g, '').toUpperCase())?.[1];
}

/** The id is the end of an old, SHA-1 fingerprint, and the start of a newer one. */
export const longId = (fingerprint: string) =>
  fingerprint.length > 40 ? fingerprint.slice(0, 16) : fingerprint.slice(-16);

export function hasId({ fingerprints }: PublicKey, id: string): boolean {
  return fingerprints.some((fingerprint) => fingerprint.endsWith(id) || longId(fingerprint).endsWith(id));
}
