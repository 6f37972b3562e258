import { compileRegex, substitute } from '../../../template/python/regex.ts';
import { defineModule } from '../../module.ts';
import { path, text } from '../../types.ts';
import { encoding } from '../encoding.ts';
import { writeParameters } from '../write.ts';
import { EDIT_ALIASES, missing, open, save } from './edited-file.ts';

export const replace = defineModule({
  name: 'replace',
  summary: 'Replaces every match of a regular expression in a file.',
  aliases: EDIT_ALIASES,
  parameters: () => ({
    path: path().describe('The file.'),
    regexp: text().describe('What to replace. `^` and `$` match at each line.'),
    replace: text().default('').describe('What to put there, with `\\1` or `\\g<name>` for a group.'),
    after: text().optional().describe('Touch only what follows the first match of this.'),
    before: text().optional().describe('Touch only what comes before a match of this.'),
    encoding: encoding().describe("The file's encoding: utf-8 or latin-1."),
    ...writeParameters(),
  }),

  async run({ path, regexp, replace, after = '', before = '', encoding, ...options }, { host }) {
    const file = await open(host, path, encoding);
    if (!file.info) throw missing(`Path ${path}`);
    const pattern = `${after}(?P<subsection>.*${after && before ? '?' : ''})${before}`;
    const section = after || before ? findSection(file.text, pattern, !after) : [0, file.text.length];
    if (!section) return { msg: `Pattern for before/after params did not match the given file: ${pattern}`, rc: 0 };
    const [start, end] = section;
    const edited = substitute(compileRegex(regexp, { multiline: true }), replace, file.text.slice(start, end));
    const whole = file.text.slice(0, start) + edited.text + file.text.slice(end);
    return { ...(await save(host, file, whole, `${edited.count} replacements made`, options)), rc: 0 };
  },
});

/** @param fromStart The pattern can only match from the start, so trying each later place would be slow for nothing. */
function findSection(content: string, pattern: string, fromStart: boolean): [number, number] | undefined {
  const regex = compileRegex(pattern, { dotAll: true });
  return new RegExp(regex, `${regex.flags}d${fromStart ? 'y' : ''}`).exec(content)?.indices?.groups?.subsection;
}
