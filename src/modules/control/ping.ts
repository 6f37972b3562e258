import { succeeded } from '../../host/errors.ts';
import { defineModule, ModuleError } from '../module.ts';
import { text } from '../types.ts';

export const ping = defineModule({
  name: 'ping',
  summary: 'Checks that the host can be logged in to.',
  onlyReads: true,
  parameters: () => ({
    data: text().default('pong').describe('What to answer; `crash` fails.'),
  }),

  async run({ data }, { host }) {
    await host.look({ script: 'true', parse: (output) => succeeded(output, 'run a shell'), onBare: () => '' });
    if (data === 'crash') throw new ModuleError('boom');
    return { ping: data };
  },
});
