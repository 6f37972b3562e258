import { hexEscape } from '../python/str.ts';
import { plainScalar } from './scalar.ts';

export type Style = '' | "'" | '"' | '|';

const UNPRINTABLE = /[^\n -~\u00a0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const OTHER_TYPE =
  /^(?:<<|=|\d{4}-\d\d-\d\d|\d{4}-\d\d?-\d\d?(?:[Tt]| +)\d\d?:\d\d:\d\d(?:\.\d*)?(?: *(?:Z|[-+]\d\d?(?::\d\d)?))?)$/;
const INDICATOR = /^(?:---|\.\.\.|[#,[\]{}&*!|>'"%@` ]|[-?](?: |$))|:(?: |$)| #| $|\n/;

/** The style nearest to the one wanted in which the text reads back unchanged. */
export function styleFor(text: string, wanted: Style, inFlow: boolean): Style {
  if (wanted === '"' || UNPRINTABLE.test(text) || text.includes(' \n')) return '"';
  if (wanted === '|') return inFlow || text === '' || text.endsWith(' ') ? '"' : '|';
  if (text.includes('\n ')) return '"';
  const isAmbiguous = plainScalar(text) !== text || OTHER_TYPE.test(text) || INDICATOR.test(text);
  return isAmbiguous || (inFlow && /[,?[\]{}:]/.test(text)) ? "'" : wanted;
}

const ESCAPES = new Map(
  [...'\0\x07\b\t\n\v\f\r\x1b"\\\x85\u2028\u2029'].map((char, at) => [char, '0abtnvfre"\\NLP'[at]]),
);

export function escapeDoubleQuoted(text: string): string {
  return text.replace(/[^ !#-[\]-~]/gu, (char) => {
    if (ESCAPES.has(char)) return `\\${ESCAPES.get(char)}`;
    return UNPRINTABLE.test(char) ? hexEscape(char).replace(/(?<=..).+/, (hex) => hex.toUpperCase()) : char;
  });
}
