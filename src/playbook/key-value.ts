import { InputError } from '../base/errors.ts';

export interface KeyValues {
  readonly pairs: ReadonlyMap<string, string>;
  /** What is left without the pairs, spaced as it was. */
  readonly rest: string;
}

const JINJA_ENDS: Record<string, string> = { '{{': '}}', '{%': '%}', '{#': '#}' };
const ESCAPE = /\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|([\\'"abfnrtv]))/g;
const ESCAPED: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Reads `key=value key="two words" key={{ a + b }}`. Words whose key is not wanted stay in `rest`. */
export function parseKeyValues(text: string, wants: (key: string) => boolean): KeyValues {
  const pairs = new Map<string, string>();
  let rest = '';
  for (const { space, word } of continued(wordsOf(text))) {
    const [, key, value = ''] = /^([\w.-]+)=(.*)$/s.exec(word) ?? [];
    if (key !== undefined && wants(key)) pairs.set(key, decode(unquote(key, value)));
    else rest += (rest === '' ? '' : space) + word;
  }
  return { pairs, rest };
}

interface Word {
  /** What comes before it. */
  readonly space: string;
  readonly word: string;
}

/** A backslash that stands alone joins its line to the next, also in a script or a here-document. */
function* continued(words: Iterable<Word>): Generator<Word> {
  let isContinued = false;
  for (const { space, word } of words) {
    if (word !== '\\') yield { space: isContinued ? space.replace('\n', '') || (word && ' ') : space, word };
    isContinued = word === '\\' || (isContinued && !space.includes('\n'));
  }
}

/** Splits at white space that is outside quotes and Jinja. */
function* wordsOf(text: string): Generator<Word> {
  const spaces = /\s*/y;
  const lastEnds = new Map(Object.values(JINJA_ENDS).map((end) => [end, text.lastIndexOf(end)]));
  for (let at = 0; at < text.length; ) {
    spaces.lastIndex = at;
    const space = spaces.exec(text)?.[0] ?? '';
    const start = at + space.length;
    at = endOfWord(text, start, lastEnds);
    yield { space, word: text.slice(start, at) };
  }
}

/** @param lastEnds Where each end of a Jinja tag last stands, which saves a search for every tag that is not closed. */
function endOfWord(text: string, start: number, lastEnds: ReadonlyMap<string, number>): number {
  let quote: string | undefined;
  let at = start;
  for (; at < text.length && (quote || !/\s/.test(text.charAt(at))); at++) {
    const character = text.charAt(at);
    const jinjaEnd = JINJA_ENDS[text.slice(at, at + 2)];
    if (jinjaEnd && (lastEnds.get(jinjaEnd) ?? -1) >= at + 2) at = text.indexOf(jinjaEnd, at + 2) + 1;
    else if (character === '\\' && /['"\\]/.test(text.charAt(at + 1))) at++;
    else if (character === quote) quote = undefined;
    else if (character === '"' || character === "'") quote ??= character;
  }
  return at;
}

function unquote(key: string, value: string): string {
  if (/^(['"])(?!.*\1)/s.test(value)) {
    throw new InputError(`A quote in the value of '${key}' is not closed`, {
      mend: 'Close it, or write the arguments as YAML.',
    });
  }
  return /^(['"]).*\1$/s.test(value) ? value.slice(1, -1) : value;
}

function decode(value: string): string {
  return value.replace(ESCAPE, (_, byte?: string, unit?: string, letter = '') => {
    const code = byte ?? unit;
    return code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPED[letter] ?? letter);
  });
}
