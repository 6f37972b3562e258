import { InputError, type Origin } from './errors.ts';

const SPACE = String.raw`[\u00a0\u2000-\u200a\u202f\u205f\u3000]`;

/** What a web page or a word processor puts in, at the places where it would be taken for a part of a name or value. */
const LOOK_ALIKES = [
  {
    pattern: /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/,
    kind: 'an invisible character',
    mend: 'Type the line again',
  },
  {
    pattern: new RegExp(`${SPACE}(?:(?<=(?:^|^-|[:=]|\\n *).)|(?=$|#|[\\w.-]+=))`),
    kind: 'a no-break or other special space',
    mend: 'Use plain spaces',
  },
  { pattern: /(?<=^|=)[\u2018\u2019\u201c-\u201e]/, kind: 'a curly quote', mend: 'Use straight quotes' },
  { pattern: /^[\u2013\u2014\u2212]\s/, kind: 'a long dash', mend: 'Start an item with a hyphen' },
];

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/**
 * Refuses a character that looks like syntax, or like nothing, and is read as text.
 * @param unquoted A name, value or line without the parts that are in quotes. It starts at `origin`.
 */
export function refuseLookAlikes(unquoted: string, origin: Origin): void {
  if (isAscii(unquoted)) return;
  for (const { pattern, kind, mend } of LOOK_ALIKES) {
    const index = unquoted.search(pattern);
    if (index < 0) continue;
    const code = unquoted.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
    const line = origin.line && origin.line + unquoted.slice(0, index).split('\n').length - 1;
    throw new InputError(`There is ${kind} here (U+${code}), as in text that was pasted`, {
      origin: { ...origin, line },
      mend: `${mend}. If the character is meant, put the value in straight quotes.`,
    });
  }
}

/** For a line in which quotes may stand anywhere, as in `name key="two words"`. */
export function withoutQuoted(line: string): string {
  return line.replace(/"[^"]*"|'[^']*'/g, '""');
}
