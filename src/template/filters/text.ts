import { quote } from '../../base/shell-words.ts';
import { allowOptions, type Builtins, type Call, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { joined, lettersOf, limitItems } from '../limits.ts';
import { capitalize, center, replace, split, splitLines, strip } from '../methods/string.ts';
import { truthy } from '../python/compare.ts';
import { align, percentFormat } from '../python/format.ts';
import { str } from '../python/str.ts';
import { asInt, asText, tuple } from '../python/types.ts';
import type { Value } from '../value.ts';

function indent(value: Value, width: Value = 4, first: Value = false, blank: Value = false): string {
  const margin = typeof width === 'string' ? width : align('', asInt(width), '<');
  const isIndented = (line: string, index: number) => truthy(index === 0 ? first : line || blank);
  const lines = splitLines(`${asText(value)}\n`).map((line, index) => (isIndented(line, index) ? margin + line : line));
  return joined(lines, '\n');
}

function truncate(
  value: Value,
  length: Value = 255,
  killWords: Value = false,
  end: Value = '...',
  leeway: Value = 5,
): string {
  const letters = lettersOf(asText(value));
  if (letters.length <= asInt(length) + asInt(leeway)) return asText(value);
  const kept = letters.slice(0, asInt(length) - str(end).length).join('');
  return (truthy(killWords) ? kept : kept.replace(/ [^ ]*$/, '')) + str(end);
}

function wrap(paragraph: string, width: number, breakWords: boolean, breakHyphens: boolean): string[] {
  const chunks = paragraph
    .split(breakHyphens ? /(\s+)|(?<=\p{L}{2}-)(?=\p{L}{2})/u : /(\s+)/)
    .filter(Boolean)
    .reverse();
  const lines: string[] = [];
  while (chunks.length > 0) {
    if (lines.length > 0 && !chunks.at(-1)?.trim()) chunks.pop();
    let line = '';
    while (chunks.length > 0 && (line + chunks.at(-1)).length <= width) line += chunks.pop();
    const next = chunks.at(-1) ?? '';
    if (next.length > width && (breakWords || !line)) {
      const room = breakWords ? width - line.length : next.length;
      line += next.slice(0, room);
      chunks.splice(-1, 1, next.slice(room));
    }
    if (line.trim()) lines.push(line.trimEnd());
  }
  return lines;
}

function wordWrap(
  value: Value,
  width: Value = 79,
  breakWords: Value = true,
  glue: Value = null,
  breakHyphens: Value = true,
): string {
  if (asInt(width) < 1) fail("The width of 'wordwrap' must be at least 1");
  const lineEnd = str(glue ?? '\n');
  const paragraphs = splitLines(asText(value)).map((line) =>
    joined(wrap(line, asInt(width), truthy(breakWords), truthy(breakHyphens)), lineEnd),
  );
  return joined(paragraphs, lineEnd);
}

const COMMENT_STYLES = new Map<Value, Record<string, string>>([
  ['plain', { decoration: '# ' }],
  ['erlang', { decoration: '% ' }],
  ['c', { decoration: '// ' }],
  ['cblock', { beginning: '/*', decoration: ' * ', end: ' */' }],
  ['xml', { beginning: '<!--', decoration: ' - ', end: '-->' }],
]);

function comment(value: Value, { name, args, kwargs }: Call): string {
  allowOptions(
    name,
    kwargs,
    'style newline beginning prefix prefix_count decoration postfix postfix_count end'.split(' '),
  );
  const style = COMMENT_STYLES.get(args[0] ?? kwargs.get('style') ?? 'plain');
  if (!style) fail(`The style of a comment must be one of: ${[...COMMENT_STYLES.keys()].join(', ')}`);
  const setting = (key: string, otherwise = '') => str(kwargs.get(key) ?? style[key] ?? otherwise);
  const [decoration, newline] = [setting('decoration'), setting('newline', '\n')];
  const border = (key: string) =>
    Array<string>(limitItems(Math.max(asInt(kwargs.get(`${key}_count`) ?? 1), 0))).fill(
      setting(key, decoration.trimEnd()),
    );
  const body = asText(value)
    .split(newline)
    .map((line) => (line ? decoration + line : decoration.trimEnd()));
  const head = [setting('beginning'), ...border('prefix')]
    .filter(Boolean)
    .map((line) => (line === newline ? '' : line));
  return joined([...head, ...body, ...border('postfix'), ...[setting('end')].filter(Boolean)], newline);
}

export const TEXT_FILTERS: Builtins = {
  string: plain(str),
  lower: plain((value) => str(value).toLowerCase()),
  upper: plain((value) => str(value).toUpperCase()),
  capitalize: plain((value) => capitalize(str(value))),
  title: plain((value) => str(value).replace(/[^-\s({[<]+/g, capitalize)),
  trim: takes('chars?', (value, chars = null) => strip(str(value), chars, 'both')),
  center: takes('width?', (value, width = 80) => center(str(value), asInt(width))),
  replace: takes('old new count?', (value, old, fresh, count = null) =>
    replace(str(value), str(old), str(fresh), asInt(count ?? -1)),
  ),
  split: takes('sep? maxsplit?', (value, separator = null, limit = -1) => split(asText(value), separator, limit)),
  format: (value, { args, kwargs }) => percentFormat(str(value), kwargs.size > 0 ? kwargs : tuple(args)),
  quote: plain((value) => quote(str(value ?? ''))),
  wordcount: plain((value) => str(value).match(/[\p{L}\p{N}_]+/gu)?.length ?? 0),
  indent: takes('width? first? blank?', indent),
  truncate: takes('length? killwords? end? leeway?', truncate),
  wordwrap: takes('width? break_long_words? wrapstring? break_on_hyphens?', wordWrap),
  comment,
};
