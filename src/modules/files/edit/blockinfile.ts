import { compileRegex } from '../../../template/python/regex.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { writeParameters } from '../write.ts';
import { EDIT_ALIASES, missing, open, save } from './edited-file.ts';
import { ended, inserted, insertionIndex, linesOf, refuseTogether } from './lines.ts';

const parameters = () => ({
  path: path().describe('The file.'),
  state: choice('present', 'absent').default('present').describe('Whether the block is to be there.'),
  block: text().default('').describe('The lines between the markers. With none, the block is removed.'),
  marker: text().default('# {mark} ANSIBLE MANAGED BLOCK').describe('The line before and after the block.'),
  marker_begin: text().default('BEGIN').describe('What `{mark}` is in the first marker.'),
  marker_end: text().default('END').describe('What `{mark}` is in the last marker.'),
  insertafter: text().optional().describe('A new block goes after the last match of this, or at `EOF`.'),
  insertbefore: text().optional().describe('A new block goes before the last match of this, or at `BOF`.'),
  prepend_newline: flag().default(false).describe('Keep a blank line before the block, unless it starts the file.'),
  append_newline: flag().default(false).describe('Keep a blank line after the block, unless it ends the file.'),
  create: flag().default(false).describe('Make the file if it is missing.'),
  ...writeParameters(),
});

type Given = ParametersOf<typeof parameters>;

export const blockinfile = defineModule({
  name: 'blockinfile',
  summary: 'Keeps a block of lines between two markers in a file.',
  aliases: { ...EDIT_ALIASES, content: 'block' },
  parameters,

  async run(given, { host }) {
    refuseTogether(given, 'insertbefore', 'insertafter');
    const file = await open(host, given.path);
    if (!file.info && !given.create) throw missing(`Path ${given.path}`, 'To make it, set `create: true`.');
    if (!file.info && given.state === 'absent') return { msg: `File ${given.path} not present` };
    const block = given.state === 'present' ? given.block : '';
    const edit = block ? 'Block inserted' : 'Block removed';
    return save(host, file, withBlock(file.text, block, given), file.info ? edit : 'File created', given);
  },
});

function withBlock(content: string, block: string, given: Given): string {
  const markerFor = (mark: string) => ended(given.marker.replaceAll('{mark}', () => mark));
  const [begin, end] = [markerFor(given.marker_begin), markerFor(given.marker_end)];
  const lines = linesOf(content);
  const old = findBlock(lines.map(ended), begin, end);
  if (old) lines.splice(old.first, old.last - old.first + 1);
  if (!block) return lines.join('');
  const index = old?.first ?? placeFor(lines, given);
  const gap = (isWanted: boolean, neighbour = '\n') => (isWanted && neighbour !== '\n' ? '\n' : '');
  const [above, below] = [gap(given.prepend_newline, lines[index - 1]), gap(given.append_newline, lines[index])];
  return inserted(lines, index, above + begin + ended(block) + end + below);
}

function findBlock(lines: string[], begin: string, end: string): { first: number; last: number } | undefined {
  const last = lines.lastIndexOf(end);
  // A marker without `{mark}` is the same line at both ends.
  const first = lines.findLastIndex((line, index) => line === begin && index !== last);
  return first < 0 || last < 0 ? undefined : { first: Math.min(first, last), last: Math.max(first, last) };
}

/** A pattern that starts with `(?m)` is matched against the whole file, and so may span lines. */
function placeFor(lines: string[], given: Given): number {
  const anchor = given.insertafter || given.insertbefore || '';
  if (!/^\(\?[a-z]*m[a-z]*\)/.test(anchor)) return insertionIndex(lines, given);
  const content = lines.join('');
  const match = compileRegex(anchor).exec(content);
  if (!match) return lines.length;
  const linesAbove = (offset: number) => content.slice(0, offset).split('\n').length - 1;
  return given.insertafter ? linesAbove(match.index + match[0].length) + 1 : linesAbove(match.index);
}
