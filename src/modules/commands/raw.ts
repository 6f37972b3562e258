import { quote } from '../../base/shell-words.ts';
import { defineModule } from '../module.ts';
import { text } from '../types.ts';
import { rawResult } from './raw-result.ts';

/** What ssh itself would start: the login shell, unless sudo is in between. */
const USUAL_SHELL = `[ -n "$SSH_CONNECTION" ] && [ -z "$SUDO_USER" ] && [ -x "$SHELL" ] && shell=$SHELL || shell=/bin/sh`;

export const raw = defineModule({
  name: 'raw',
  summary: 'Runs a command line as ssh would, and leaves its output as it is.',
  handsOn: ['cmd'],
  freeForm: 'cmd',
  parameters: () => ({
    cmd: text().describe('The command line.'),
    executable: text().optional().describe("The shell. Without `become`, it is the user's login shell."),
  }),

  async run({ cmd, executable }, { host }) {
    const script = `${executable ? `shell=${quote(executable)}` : USUAL_SHELL}\nexec "$shell" -c ${quote(cmd)}`;
    return rawResult(await host.run({ kind: 'command', summary: cmd, script }));
  },
});
