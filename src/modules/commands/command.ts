import { InputError } from '../../base/errors.ts';
import { quote, splitWords } from '../../base/shell-words.ts';
import { expandingWord } from '../../host/account.ts';
import { defineModule } from '../module.ts';
import { flag, list, text } from '../types.ts';
import { commandParameters, runCommand } from './run-command.ts';

export const command = defineModule({
  name: 'command',
  summary: 'Runs a program, with no shell to read its arguments.',
  handsOn: ['cmd', 'argv', 'stdin'],
  freeForm: 'cmd',
  parameters: () => ({
    cmd: text().optional().describe('The program and its arguments.'),
    argv: list(text()).optional().describe('The same, as a list.'),
    expand_argument_vars: flag().default(true).describe('Expand `~` and `$VARIABLE` in the arguments.'),
    executable: text().optional().describe('Only warned of, as in Ansible: it belongs to the shell module.'),
    ...commandParameters(),
  }),

  async run({ cmd, argv, expand_argument_vars, executable, ...parameters }, { host, warn }) {
    const words = argv ?? splitWords(cmd ?? '');
    if (words.length === 0 || (argv && cmd))
      throw new InputError('The command module takes either a command or `argv`');
    if (executable) warn('The command module starts no shell, so `executable` has no effect: use the shell module.');
    const shellWords = words.map(expand_argument_vars ? expandingWord : quote);
    return runCommand(host, { cmd: words, written: cmd, program: words[0], shellWords }, parameters);
  },
});
