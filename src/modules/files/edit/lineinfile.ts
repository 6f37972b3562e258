import { InputError } from '../../../base/errors.ts';
import { compileRegex, expand } from '../../../template/python/regex.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { writeParameters } from '../write.ts';
import { EDIT_ALIASES, missing, open, save } from './edited-file.ts';
import { ended, findLine, inserted, insertionIndex, linesOf, refuseTogether } from './lines.ts';

const parameters = () => ({
  path: path().describe('The file.'),
  state: choice('present', 'absent').default('present').describe('Whether the line is to be there.'),
  line: text().optional().describe('The line.'),
  regexp: text()
    .optional()
    .describe('The last line that matches is replaced; for `absent`, all that match are removed.'),
  search_string: text().optional().describe('Like `regexp`, but plain text to look for in each line.'),
  backrefs: flag().default(false).describe("Fill `line` with `regexp`'s groups, and add nothing if no line matches."),
  insertafter: text().optional().describe('A new line goes after the last match of this, or at `EOF`.'),
  insertbefore: text().optional().describe('A new line goes before the last match of this, or at `BOF`.'),
  firstmatch: flag().default(false).describe('Take the first match instead of the last.'),
  create: flag().default(false).describe('Make the file if it is missing.'),
  ...writeParameters(),
});

type Given = ParametersOf<typeof parameters>;

export const lineinfile = defineModule({
  name: 'lineinfile',
  summary: 'Adds, replaces or removes one line of a file.',
  aliases: { ...EDIT_ALIASES, regex: 'regexp', value: 'line' },
  parameters,

  async run(given, { host }) {
    check(given);
    const file = await open(host, given.path);
    if (!file.info && given.state === 'absent') return { msg: 'file not present' };
    if (!file.info && !given.create) throw missing(`Destination ${given.path}`, 'To make it, set `create: true`.');
    const edit = (given.state === 'present' ? withLine : withoutLines)(linesOf(file.text), given);
    if (!file.info && edit.text === '') return { msg: '', backup: '' };
    const { msg, backup_file = '' } = await save(host, file, edit.text, edit.msg, given);
    return { msg, backup: backup_file, found: edit.found };
  },
});

function check(given: Given): void {
  refuseTogether(given, 'insertbefore', 'insertafter');
  refuseTogether(given, 'regexp', 'search_string');
  refuseTogether(given, 'backrefs', 'search_string');
  const { state, line, regexp, search_string, backrefs } = given;
  if (state === 'absent') {
    if ((line ?? regexp ?? search_string) !== undefined) return;
    throw new InputError('one of line, search_string, or regexp is required with state=absent');
  }
  if (backrefs && regexp === undefined) throw new InputError('regexp is required with backrefs=true');
  if (line === undefined) throw new InputError('line is required with state=present');
}

interface Edit {
  readonly text: string;
  readonly msg: string;
  readonly found?: number;
}

function withLine(lines: string[], given: Given): Edit {
  const { line = '', regexp = '', backrefs, firstmatch } = given;
  const replaced = (index: number, by: string) => ({
    text: lines.with(index, ended(by)).join(''),
    msg: 'line replaced',
  });
  const matching = findLine(lines, searchFor(given) ?? (() => false), firstmatch);
  if (matching >= 0) {
    const match = backrefs && compileRegex(regexp).exec(lines[matching] ?? '');
    return replaced(matching, match ? expand(match, line) : line);
  }
  const same = findLine(lines, equalTo(line));
  if (same >= 0) return replaced(same, line);
  if (backrefs) return { text: lines.join(''), msg: '' };
  return { text: inserted(lines, insertionIndex(lines, given), `${line}\n`), msg: 'line added' };
}

function withoutLines(lines: string[], given: Given): Edit {
  const isUnwanted = searchFor(given) ?? equalTo(given.line);
  const kept = lines.filter((line) => !isUnwanted(line));
  const found = lines.length - kept.length;
  return { text: kept.join(''), msg: `${found} line(s) removed`, found };
}

function searchFor({ regexp, search_string }: Given): ((line: string) => boolean) | undefined {
  if (search_string !== undefined) return (line) => line.includes(search_string);
  if (regexp === undefined) return undefined;
  const regex = compileRegex(regexp);
  return (line) => regex.test(line);
}

function equalTo(wanted: string | undefined): (line: string) => boolean {
  return (line) => line.replace(/\r*\n?$/, '') === wanted;
}
