// The text form of OpenPGP data (RFC 9580, section 6).

const BEGIN = '-----BEGIN PGP PUBLIC KEY BLOCK-----';
const END = '-----END PGP PUBLIC KEY BLOCK-----';
const BLOCK = new RegExp(`${BEGIN}(.*?)${END}`, 'gs');

export const isArmored = (bytes: Buffer) => bytes.includes(BEGIN);

/** The bytes of every block of a text. What is binary already stays as it is. */
export function dearmor(bytes: Buffer): Buffer {
  if (!isArmored(bytes)) return bytes;
  const blocks = [...bytes.toString().matchAll(BLOCK)].map(([, block = '']) => {
    // Headers have a colon, and the checksum starts with `=`.
    const lines = block.split('\n').filter((line) => /^\s*[A-Za-z\d+/]+=*\s*$/.test(line));
    return Buffer.from(lines.join(''), 'base64');
  });
  return Buffer.concat(blocks);
}

export function armor(bytes: Buffer): Buffer {
  const lines = bytes.toString('base64').match(/.{1,64}/g) ?? [];
  return Buffer.from([BEGIN, '', ...lines, `=${crc24(bytes).toString('base64')}`, END, ''].join('\n'));
}

function crc24(bytes: Buffer): Buffer {
  let crc = 0xb704ce;
  for (const byte of bytes) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? (crc << 1) ^ 0x1864cfb : crc << 1;
  }
  return Buffer.from([crc >> 16, crc >> 8, crc]);
}
