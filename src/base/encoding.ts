import { InputError } from './errors.ts';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32';

/** By the byte-order mark or, without one, by where the zeros fall in the first characters, as YAML and JSON specify. */
const SIGNS: readonly [Encoding, RegExp][] = [
  ['utf-32', /^(?:fffe0000|0000feff|(?!00)..000000(?!00)..000000|000000(?!00)..000000)/],
  ['utf-16le', /^(?:fffe|(?:(?!00)..00){2})/],
  ['utf-16be', /^(?:feff|(?:00(?!00)..){2})/],
];

function encodingOf(bytes: Buffer): Encoding {
  const start = bytes.toString('hex', 0, 8);
  return SIGNS.find(([, sign]) => sign.test(start))?.[0] ?? 'utf-8';
}

/** Whether an editor saved this as UTF-16, or put a byte-order mark before it. */
export function isMarked(bytes: Buffer): boolean {
  return encodingOf(bytes) !== 'utf-8' || bytes.toString('hex', 0, 3) === 'efbbbf';
}

/** Text without byte-order marks, of which files that were joined have several. What is not text becomes U+FFFD. */
export function decodeLoosely(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const text = encoding.startsWith('utf-16') ? new TextDecoder(encoding).decode(bytes) : bytes.toString();
  return text.includes('\ufeff') ? text.replace(/^\ufeff+/gm, '') : text;
}

/** The password that a file's bytes stand for. Trimming them may have left half of a UTF-16 line end. */
export function typedPassword(bytes: Buffer): string {
  return isMarked(bytes)
    ? decodeLoosely(bytes)
        .replace(/\ufffd$/, '')
        .trim()
    : bytes.toString();
}

/** As `decodeLoosely`, but what is not text is refused. */
export function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const mend = 'Save the file as UTF-8.';
  if (encoding === 'utf-32') throw new InputError('This is UTF-32 text', { origin: { file, line: 1 }, mend });
  const text = decodeLoosely(bytes);
  if (!text.includes('\0') && (!text.includes('\ufffd') || isSound(bytes, encoding))) return text;
  const line = text.split('\n').findIndex((each) => each.includes('\0') || each.includes('\ufffd')) + 1;
  throw new InputError(`This is not ${encoding.toUpperCase()} text`, { origin: { file, line }, mend });
}

function isSound(bytes: Buffer, encoding: Encoding): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
