import { InputError } from '../../base/errors.ts';
import { quote, splitWords } from '../../base/shell-words.ts';
import { expandingWord } from '../../host/account.ts';
import { defineModule } from '../module.ts';
import { flag, list, text } from '../types.ts';
import { commandParameters, runCommand } from './run-command.ts';

export const command = defineModule({
  name: 'command',
  summary: 'Runs a program, with no shell to read its arguments.',
  freeForm: 'cmd',
  parameters: () => ({
    cmd: text().optional().describe('The program and its arguments.'),
    argv: list(text()).optional().describe('The same, as a list.'),
    expand_argument_vars: flag().default(true).describe('Expand `~` and `$VARIABLE` in the arguments.'),
    ...commandParameters(),
  }),

  async run({ cmd, argv, expand_argument_vars, ...parameters }, { host }) {
    const words = argv ?? splitWords(cmd ?? '');
    if (words.length === 0 || (argv && cmd))
      throw new InputError('The command module takes either a command or `argv`');
    const [program = '', ...args] = words.map(expand_argument_vars ? expandingWord : quote);
    // Ansible gives ENOENT, which is 2, for a program that is not there; a shell would give 127.
    const missing = `{ echo ${quote(`No such file or directory: ${words[0]}`)} >&2; exit 2; }`;
    const script = `command -v -- ${program} >/dev/null || ${missing}\nexec ${[program, ...args].join(' ')}`;
    return runCommand(host, { cmd: words, script }, parameters);
  },
});
