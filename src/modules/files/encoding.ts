import { isUtf8 } from 'node:buffer';
import { InputError } from '../../base/errors.ts';
import { text } from '../types.ts';

const LATIN_1 = /^(latin[-_]?1|iso[-_]?8859[-_]1)$/i;

export const encoding = () =>
  text()
    .refine((name) => /^utf[-_]?8$/i.test(name) || LATIN_1.test(name), 'must be utf-8 or latin-1')
    .default('utf-8');

// As in Python, a byte that is not part of a character is carried as a lone surrogate, which no real text holds.
const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Text that `encode` turns back into the same bytes, whatever they are. */
export function decode(bytes: Buffer, name = 'utf-8'): string {
  if (LATIN_1.test(name)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(SEQUENCE, (sequence) => {
    const part = Buffer.from(sequence, 'latin1');
    return isUtf8(part) ? part.toString() : String.fromCharCode(...Array.from(part, (byte) => ESCAPE + byte));
  });
}

export function encode(content: string, name = 'utf-8'): Buffer {
  if (LATIN_1.test(name)) {
    const foreign = [...content].find((character) => character > '\xff');
    if (foreign) throw new InputError(`${name} has no character '${foreign}'`, { mend: 'Use utf-8.' });
    return Buffer.from(content, 'latin1');
  }
  const parts = content.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))),
  );
}
