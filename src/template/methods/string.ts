import { type Builtin, type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { joined, lettersOf, limitText, matchesOf, partsOf } from '../limits.ts';
import { slice } from '../python/access.ts';
import { truthy } from '../python/compare.ts';
import { align, braceFormat } from '../python/format.ts';
import { asInt, asText, iterate, lengthOf, listOf, tuple } from '../python/types.ts';
import type { Value } from '../value.ts';

export function split(text: string, separator: Value = null, limit: Value = -1): string[] {
  const most = asInt(limit);
  if (separator === '') fail('Cannot split on an empty separator');
  const parts = separator === null ? matchesOf(text, /\S+/g) : partsOf(text, asText(separator));
  if (most < 0 || parts.length <= most) return parts;
  const rest =
    separator === null
      ? text.replace(new RegExp(`^(?:\\s*\\S+){${most}}\\s*`), '')
      : parts.slice(most).join(asText(separator));
  return [...parts.slice(0, most), rest];
}

export function reversed(text: string): string {
  return lettersOf(text).reverse().join('');
}

export function splitLines(text: string, keepEnds = false): string[] {
  const lines = matchesOf(text, /[^\n\r\v\f\u0085\u2028\u2029]*(?:\r\n|[\s\S]|$)/g).slice(0, -1);
  return keepEnds ? lines : lines.map((line) => line.replace(/\r\n$|[\n\r\v\f\u0085\u2028\u2029]$/, ''));
}

export function strip(text: string, chars: Value, side: 'left' | 'right' | 'both'): string {
  if (chars === null) return side === 'left' ? text.trimStart() : side === 'right' ? text.trimEnd() : text.trim();
  const letters = lettersOf(text);
  const isKept = (letter: string) => !asText(chars).includes(letter);
  const start = side === 'right' ? 0 : letters.findIndex(isKept);
  const end = side === 'left' ? letters.length : letters.findLastIndex(isKept) + 1;
  return start < 0 ? '' : letters.slice(start, end).join('');
}

export function replace(text: string, old: string, fresh: string, count: number): string {
  const parts = old ? partsOf(text, old) : ['', ...lettersOf(text), ''];
  limitText(text.length + parts.length * fresh.length);
  if (count < 0 || count >= parts.length - 1) return parts.join(fresh);
  return [parts.slice(0, count + 1).join(fresh), ...parts.slice(count + 1)].join(old);
}

export function capitalize(text: string): string {
  return text.toLowerCase().replace(/^./u, (first) => first.toUpperCase());
}

export function center(text: string, width: number, fill = ' '): string {
  const gap = Math.max(width - lengthOf(text), 0);
  return align(align(text, width - gap + Math.floor(gap / 2) + (gap & width & 1), '>', fill), width, '<', fill);
}

export const isLower = (text: string) => text === text.toLowerCase() && text !== text.toUpperCase();
export const isUpper = (text: string) => text === text.toUpperCase() && text !== text.toLowerCase();
const title = (text: string) => text.replace(/\p{L}+/gu, capitalize);
const matches = (pattern: RegExp) => plain<string>((text) => pattern.test(text));

/** A method that looks for something between optional `start` and `end` positions. */
function searching(search: (part: string, sought: Value, offset: number) => Value): Builtin<string> {
  return takes('sub start? end?', (text, sought, start = null, end = null) => {
    const offset = start === null ? 0 : asText(slice(text, [0, start])).length;
    return search(start === null && end === null ? text : asText(slice(text, [start, end])), sought, offset);
  });
}

function finding(method: 'indexOf' | 'lastIndexOf', otherwise: () => number): Builtin<string> {
  return searching((part, sought, offset) => {
    const index = part[method](asText(sought));
    return index < 0 ? otherwise() : offset + index;
  });
}

function partition(text: string, separator: string, index: number, otherwise: string[]): Value {
  return tuple(index < 0 ? otherwise : [text.slice(0, index), separator, text.slice(index + separator.length)]);
}

const notFound = () => fail('The text was not found in the string');

export const STRING_METHODS: Builtins<string> = {
  split: takes('sep? maxsplit?', split),
  rsplit: takes('sep? maxsplit?', (text, separator = null, limit = -1) => {
    return split(reversed(text), separator === null ? null : reversed(asText(separator)), limit)
      .map(reversed)
      .reverse();
  }),
  splitlines: takes('keepends?', (text, keep = false) => splitLines(text, truthy(keep))),
  partition: takes('sep', (text, sep) => partition(text, asText(sep), text.indexOf(asText(sep)), [text, '', ''])),
  rpartition: takes('sep', (text, sep) => partition(text, asText(sep), text.lastIndexOf(asText(sep)), ['', '', text])),
  strip: takes('chars?', (text, chars = null) => strip(text, chars, 'both')),
  lstrip: takes('chars?', (text, chars = null) => strip(text, chars, 'left')),
  rstrip: takes('chars?', (text, chars = null) => strip(text, chars, 'right')),
  removeprefix: takes('prefix', (text, part) =>
    text.startsWith(asText(part)) ? text.slice(asText(part).length) : text,
  ),
  removesuffix: takes('suffix', (text, part) =>
    text.endsWith(asText(part)) ? text.slice(0, text.length - asText(part).length) : text,
  ),
  replace: takes('old new count?', (text, old, fresh, count = -1) =>
    replace(text, asText(old), asText(fresh), asInt(count)),
  ),
  join: takes('iterable', (text, items) => joined(iterate(items).map(asText), text)),
  format: (text, { args, kwargs }) => braceFormat(text, args, kwargs),
  startswith: searching((part, sought) => listOf(sought).some((each) => part.startsWith(asText(each)))),
  endswith: searching((part, sought) => listOf(sought).some((each) => part.endsWith(asText(each)))),
  count: searching((part, sought) => (sought === '' ? part.length + 1 : partsOf(part, asText(sought)).length - 1)),
  find: finding('indexOf', () => -1),
  rfind: finding('lastIndexOf', () => -1),
  index: finding('indexOf', notFound),
  rindex: finding('lastIndexOf', notFound),
  lower: plain((text) => text.toLowerCase()),
  casefold: plain((text) => text.toUpperCase().toLowerCase()),
  upper: plain((text) => text.toUpperCase()),
  swapcase: plain((text) => text.replace(/./gu, (char) => (isUpper(char) ? char.toLowerCase() : char.toUpperCase()))),
  capitalize: plain(capitalize),
  title: plain(title),
  center: takes('width fillchar?', (text, width, fill = ' ') => center(text, asInt(width), asText(fill))),
  ljust: takes('width fillchar?', (text, width, fill = ' ') => align(text, asInt(width), '<', asText(fill))),
  rjust: takes('width fillchar?', (text, width, fill = ' ') => align(text, asInt(width), '>', asText(fill))),
  zfill: takes('width', (text, width) =>
    text.replace(/^[-+]?/, (sign) => sign + align('', asInt(width) - text.length, '>', '0')),
  ),
  expandtabs: takes('tabsize?', (text, size = 8) => {
    const stop = Math.max(asInt(size), 1);
    limitText(partsOf(text, '\t').length * stop);
    return text.replace(/([^\t\n]*)\t/g, (_, cell: string) =>
      align(cell, cell.length + stop - (cell.length % stop), '<'),
    );
  }),
  // There are no bytes here: text stands for its own UTF-8 encoding.
  encode: takes('encoding?', (text) => text),
  decode: takes('encoding?', (text) => text),
  isdigit: matches(/^\p{Nd}+$/u),
  isdecimal: matches(/^\p{Nd}+$/u),
  isnumeric: matches(/^\p{N}+$/u),
  isalpha: matches(/^\p{L}+$/u),
  isalnum: matches(/^[\p{L}\p{N}]+$/u),
  isspace: matches(/^\s+$/),
  isascii: matches(/^\p{ASCII}*$/u),
  islower: plain(isLower),
  isupper: plain(isUpper),
  istitle: plain((text) => /\p{Lu}/u.test(text) && title(text) === text),
};
