import { messageOf } from '../../base/errors.ts';
import { fail } from '../errors.ts';
import { limitItems, limitText } from '../limits.ts';
import { memoize } from '../memoize.ts';
import { decodeEscapes } from './literal.ts';

export interface RegexOptions {
  readonly ignoreCase?: boolean;
  readonly multiline?: boolean;
  readonly dotAll?: boolean;
}

/** A RegExp that means what the pattern means to Python. It is neither global nor sticky, so it keeps no state. */
export function compileRegex(pattern: string, { ignoreCase, multiline, dotAll }: RegexOptions = {}): RegExp {
  return compile(`(?u${ignoreCase ? 'i' : ''}${multiline ? 'm' : ''}${dotAll ? 's' : ''})${pattern}`);
}

const GLOBAL_FLAGS = /^\(\?[aimsux]+\)/;
const SCOPED_FLAGS = /^\(\?([aimsu]*)(?:-([ims]+))?:$/;
const SET = /\[\^?\]?(?:\\[\s\S]|[^\]\\])*\]/;
const OTHER_TOKEN =
  /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|0[0-7]{0,2}|[0-7]{3}|[\s\S])|\(\?#[^)]*\)?|\(\?P=\w+\)|\(\?P<\w+>|\(\?(?=[-aimsu])[aimsu]*(?:-[ims]+)?:|\(\?[aimsux]+\)|\{(?:\d+,?\d*|,\d*)\}|[\s\S]/gu;
/** After one bracket that is not closed, no other is, so the rest is not searched for sets again. */
const TOKEN = new RegExp(String.raw`${SET.source}|(\[[\s\S]*)|${OTHER_TOKEN.source}`, 'gu');
const WORD = String.raw`\p{L}\p{N}_`;

const compile = memoize((flagged: string): RegExp => {
  const pattern = flagged.replace(GLOBAL_FLAGS, '');
  const tokens = [...flagged.matchAll(TOKEN)].flatMap(([token, unclosed]) => unclosed?.match(OTHER_TOKEN) ?? token);
  const flags = tokens.filter((token) => GLOBAL_FLAGS.test(token)).join('');
  const kept = (flags.includes('x') ? withoutLayout(tokens) : tokens).filter((token) => !GLOBAL_FLAGS.test(token));
  try {
    const regex = translateAll(kept, flags);
    // V8 finds a pattern too large only when it first runs it.
    regex.test('');
    return regex;
  } catch (error) {
    return fail(`Cannot use the regular expression '${pattern}': ${messageOf(error).split(': ').at(-1)}`);
  }
});

function withoutLayout(tokens: string[]): string[] {
  let inComment = false;
  return tokens.filter((token) => {
    inComment = token === '#' || (inComment && token !== '\n');
    return !inComment && token.trim() !== '';
  });
}

/** Node 20 has no `(?i:...)`, so where only a part ignores case, each of its letters becomes a set of both cases. */
function translateAll(tokens: string[], outermost: string): RegExp {
  const isCaseless = outermost.includes('i') && !tokens.some((token) => SCOPED_FLAGS.exec(token)?.[2]?.includes('i'));
  const open: string[] = [];
  const parts = tokens.map((token) => {
    const flags = open.at(-1) ?? outermost;
    const [scoped, on = '', off = ''] = SCOPED_FLAGS.exec(token) ?? [];
    if (scoped || token === '(' || token.startsWith('(?P<'))
      open.push([...flags, ...on].filter((flag) => !off.includes(flag)).join(''));
    if (token === ')') open.pop();
    return scoped ? '(?:' : translate(flags.includes('i') && !isCaseless ? inBothCases(token) : token, flags);
  });
  return new RegExp(parts.join(''), isCaseless ? 'iu' : 'u');
}

function inBothCases(token: string): string {
  const both = (letters: string) => letters.toLowerCase() + letters.toUpperCase();
  if (/^\p{L}$/u.test(token)) return `[${both(token)}]`;
  return token.startsWith('[') ? token.replace(/(?<!\\)[a-z](?:-[a-z])?/gi, both) : token;
}

function translate(token: string, flags: string): string {
  const word = flags.includes('a') ? '\\w' : WORD;
  if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
  if (token === '^') return flags.includes('m') ? '(?<=^|\\n)' : '^';
  if (token === '$') return flags.includes('m') ? '(?=\\n|$)' : '(?=\\n?$)';
  if (token.startsWith('(?P<')) return token.replace('P', '');
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (token.startsWith('(?#') && token.endsWith(')')) return '';
  if (/^[{}\]]$/.test(token)) return `\\${token}`;
  if (token.startsWith('{,')) return `{0${token.slice(1)}`;
  if (token.length === 1) return token;
  if (token.startsWith('[')) return translateSet(token, word);
  return token.startsWith('\\') ? translateEscape(token, word) : token;
}

function translateEscape(token: string, word: string): string {
  if (token === '\\A') return '^';
  if (token === '\\Z') return '$';
  if (token === '\\w') return `[${word}]`;
  if (token === '\\b') return `(?:(?<=[${word}])(?![${word}])|(?<![${word}])(?=[${word}]))`;
  if (token === '\\B') return `(?:(?<=[${word}])(?=[${word}])|(?<![${word}])(?![${word}]))`;
  return token === '\\W' ? `[^${word}]` : literalEscape(token);
}

/** JavaScript refuses needless escapes such as `\-`, so they become code points. */
function literalEscape(token: string): string {
  const isCharacter = /^\\(?:0|[0-7]{3}|a)/.test(token);
  if (!isCharacter && /^\\[a-z\d]/i.test(token)) return token;
  return `\\u{${(isCharacter ? decodeEscapes(token) : token.slice(1)).codePointAt(0)?.toString(16)}}`;
}

function translateSet(set: string, word: string): string {
  const body = set.slice(1, -1).replace(/\\(?:[0-7]{3}|[\s\S])|\]/gu, (token) => {
    if (token === '\\w') return word;
    return token === ']' ? '\\]' : literalEscape(token);
  });
  return `[${body}]`;
}

export function allMatches(regex: RegExp, text: string): RegExpExecArray[] {
  return Array.from(text.matchAll(new RegExp(regex, `${regex.flags}g`)), (match, index) => {
    limitItems(index + 1);
    return match;
  });
}

/** Python's `re.subn`. A `count` of 0 replaces every match. */
export function substitute(
  regex: RegExp,
  replacement: string,
  text: string,
  count = 0,
): { text: string; count: number } {
  const matches = allMatches(regex, text).slice(0, count || undefined);
  let result = '';
  let end = 0;
  for (const match of matches) {
    result += text.slice(end, match.index) + expand(match, replacement);
    limitText(result.length);
    end = match.index + match[0].length;
  }
  return { text: result + text.slice(end), count: matches.length };
}

/** Fills in a replacement's `\1`, `\g<1>`, `\g<name>` and escapes. */
export function expand(match: RegExpMatchArray, replacement: string): string {
  const reference = /\\(?:0[0-7]{0,2}|[0-7]{3}|(\d\d?)|g<(\w+)>|([\s\S]|$))/g;
  return replacement.replace(reference, (whole, number?: string, name?: string, char?: string) => {
    const group = number ?? name;
    if (group !== undefined) return groupOf(match, group) ?? '';
    if (char === undefined || /[abfnrtv\\]/.test(char)) return decodeEscapes(whole);
    return /^[a-z]?$/i.test(char) ? fail(`Bad escape ${whole} in a replacement`, 'Double the backslash.') : whole;
  });
}

/** A group by its number or name; undefined when it took no part in the match. */
export function groupOf(match: RegExpMatchArray, group: string): string | undefined {
  if (Number(group) < match.length) return match[Number(group)];
  if (match.groups && group in match.groups) return match.groups[group];
  return fail(`The regular expression has no group ${group}`, 'To put a digit after group 1, write \\g<1>.');
}

export function escapeRegex(text: string): string {
  return text.replace(/[()[\]{}?*+\-|^$\\.&~# \t\n\r\v\f]/g, '\\$&');
}
