import { InputError } from './errors.ts';

/** One word for a POSIX shell, whatever the text holds. */
export function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}

type Words = string | number | readonly string[];

/** A shell script in which every value is quoted: sh`rm -f -- ${paths}`. A list gives one word for each item. */
export function sh(parts: TemplateStringsArray, ...values: Words[]): string {
  const words = values.map((value) => (typeof value === 'object' ? value.map(quote).join(' ') : quote(String(value))));
  return String.raw({ raw: parts }, ...words);
}

// Plain characters are taken in runs: V8 keeps a step for each turn of a group, and a long word would overflow it.
const WORD = /(?:[^ \t\r\n'"\\]+|\\[\s\S]|'[^']*'|"[^"\\]*(?:\\[\s\S][^"\\]*)*")+/g;
const QUOTING = /\\([\s\S])|'([^']*)'|"([^"\\]*(?:\\[\s\S][^"\\]*)*)"/g;

/** Splits a line into words by a shell's quoting rules, and expands nothing. */
export function splitWords(line: string): string[] {
  if (line.replace(WORD, '').trim()) {
    throw new InputError('A quote is not closed', { mend: 'Close it, or put a backslash before it.' });
  }
  return (line.match(WORD) ?? []).map((word) =>
    word.replace(QUOTING, (_, escaped?: string, single?: string, double = '') => {
      return escaped ?? single ?? double.replace(/\\(["\\])/g, '$1');
    }),
  );
}
