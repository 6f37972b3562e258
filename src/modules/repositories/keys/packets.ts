// The framing of OpenPGP data (RFC 9580, sections 4.2 and 5.2.3). Reading past the end throws a RangeError.

export const TAGS = { signature: 2, publicKey: 6, trust: 12, publicSubkey: 14 };

export interface Packet {
  readonly tag: number;
  readonly body: Buffer;
  /** With its header. */
  readonly bytes: Buffer;
}

export function* packetsOf(data: Buffer): Generator<Packet> {
  for (let rest = data; rest.length > 0; ) {
    const first = rest.readUInt8(0);
    if (first < 0x80) throw new RangeError('Not a packet');
    const isLegacy = first < 0xc0;
    const { width, length } = isLegacy ? legacyLength(rest.subarray(1), first & 3) : lengthAt(rest.subarray(1));
    const end = 1 + width + length;
    if (end > rest.length) throw new RangeError('A packet is cut short');
    const tag = isLegacy ? (first >> 2) & 0x0f : first & 0x3f;
    yield { tag, body: rest.subarray(1 + width, end), bytes: rest.subarray(0, end) };
    rest = rest.subarray(end);
  }
}

function legacyLength(bytes: Buffer, type: number) {
  const width = 1 << type;
  return { width, length: bytes.readUIntBE(0, width) };
}

function lengthAt(bytes: Buffer) {
  const first = bytes.readUInt8(0);
  if (first < 192) return { width: 1, length: first };
  if (first === 255) return { width: 5, length: bytes.readUInt32BE(1) };
  return { width: 2, length: ((first - 192) << 8) + bytes.readUInt8(1) + 192 };
}

const CREATION_TIME = 2;

/** When a signature was made, in seconds since 1970. */
export function signedAt({ body }: Packet): number {
  const version = body.readUInt8(0);
  if (version < 4) return body.readUInt32BE(3);
  const countWidth = version === 6 ? 4 : 2;
  for (let rest = body.subarray(4 + countWidth).subarray(0, body.readUIntBE(4, countWidth)); rest.length > 0; ) {
    const { width, length } = lengthAt(rest);
    if ((rest.readUInt8(width) & 0x7f) === CREATION_TIME) return rest.readUInt32BE(width + 1);
    rest = rest.subarray(width + length);
  }
  return 0;
}
