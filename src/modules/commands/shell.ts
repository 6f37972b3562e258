import { quote } from '../../base/shell-words.ts';
import { defineModule } from '../module.ts';
import { path, text } from '../types.ts';
import { commandParameters, runCommand } from './run-command.ts';

export const shell = defineModule({
  name: 'shell',
  summary: 'Runs a script in a shell.',
  handsOn: ['cmd', 'stdin'],
  freeForm: 'cmd',
  parameters: () => ({
    cmd: text().describe('The script.'),
    executable: path().default('/bin/sh').describe('The shell.'),
    ...commandParameters(),
  }),

  run: ({ cmd, executable, ...parameters }, { host }) =>
    runCommand(host, { cmd, program: executable, shellWords: [executable, '-c', cmd].map(quote) }, parameters),
});
