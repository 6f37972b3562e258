import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { expandHome } from '../../base/paths.ts';
import { readTextFile } from '../../base/text-file.ts';
import { writeWhole } from '../../base/whole-file.ts';
import { allowOptions } from '../builtin.ts';
import { fail } from '../errors.ts';
import { crypt, randomText } from '../filters/crypt.ts';
import { limitItems } from '../limits.ts';
import { Random } from '../python/random.ts';
import { str } from '../python/str.ts';
import { type Scope, SIDE_EFFECT } from '../scope.ts';
import type { Dict } from '../value.ts';
import { type Lookups, splitSettings } from './lookup.ts';

const OPTIONS = ['length', 'chars', 'encrypt', 'seed'];
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const CHARACTER_SETS = new Map(
  Object.entries({
    ascii_letters: LOWER + LOWER.toUpperCase(),
    ascii_lowercase: LOWER,
    ascii_uppercase: LOWER.toUpperCase(),
    digits: '0123456789',
    hexdigits: '0123456789abcdefABCDEF',
    octdigits: '01234567',
    punctuation: '!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~',
  }),
);

function generate(settings: Dict): string {
  const chars = settings.get('chars') ?? ['ascii_letters', 'digits', '.,:-_'];
  // In a list written as text, two commas stand for a comma.
  const sets = Array.isArray(chars)
    ? chars.map(str)
    : [...(str(chars).includes(',,') ? [','] : []), ...str(chars).split(',')];
  const alphabet = sets.map((set) => CHARACTER_SETS.get(set) ?? set).join('');
  const length = limitItems(Number(str(settings.get('length') ?? 20)));
  if (!alphabet || !(length > 0)) fail('A password needs a length and some characters');
  const random = new Random(settings.get('seed') ?? null);
  if (!settings.has('seed')) return randomText(length, alphabet);
  return Array.from({ length }, () => alphabet[random.below(alphabet.length)]).join('');
}

function store(file: string, line: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeWhole(file, `${line}\n`, 0o600);
  } catch (error) {
    fail(`Cannot store the password: ${messageOf(error)}`);
  }
}

/** The password kept in a file, which is made on first use. /dev/null gives a new one each time. */
function password(term: string, options: Dict, scope: Scope): string {
  scope.get(SIDE_EFFECT);
  const { words, settings: own } = splitSettings(term);
  allowOptions('password', own, OPTIONS);
  const settings = new Map([...options, ...own]);
  const file = resolve(scope.searchPath.at(-1) ?? '.', expandHome(words.join(' ')));
  const isKept = file !== '/dev/null';
  const stored = isKept && existsSync(file) ? readTextFile(file).trimEnd() : undefined;
  const scheme = settings.get('encrypt');
  const [secret = '', salt = scheme ? randomText(16) : undefined] = (stored ?? generate(settings)).split(' salt=');
  const line = salt ? `${secret} salt=${salt}` : secret;
  if (isKept && line !== stored) store(file, line);
  return scheme ? crypt(secret, str(scheme), salt) : secret;
}

export const PASSWORD_LOOKUPS: Lookups = {
  password: {
    options: OPTIONS,
    run: (terms, options, scope) => terms.map((term) => password(str(term), options, scope)),
  },
};
