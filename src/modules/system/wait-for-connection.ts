import { succeeded } from '../../host/errors.ts';
import type { Probe } from '../../host/probe.ts';
import { defineModule, ModuleError } from '../module.ts';
import { integer } from '../types.ts';
import { keepTrying, secondsSince } from './patience.ts';

const answers: Probe<string> = { script: 'true', parse: (output) => succeeded(output, 'run a shell') };

export const waitForConnection = defineModule({
  name: 'wait_for_connection',
  summary: 'Waits until the host can be logged in to.',
  isListedAs: 'unknown',
  parameters: () => ({
    timeout: integer().default(600).describe('The most seconds to wait.'),
    delay: integer().default(0).describe('Seconds to wait before the first try.'),
    sleep: integer().default(1).describe('Seconds between two tries.'),
    connect_timeout: integer().default(5).describe('The most seconds that one try may take.'),
  }),

  async run({ timeout, delay, sleep, connect_timeout }, context) {
    const start = performance.now();
    await context.wait(delay * 1000);
    const patience = { timeout, pause: sleep, perTry: connect_timeout };
    const fault = await keepTrying(context, patience, () => context.host.look(answers));
    const result = { elapsed: secondsSince(start) };
    if (!fault) return result;
    throw new ModuleError(`Timed out after ${timeout} s waiting for the host: ${fault.message}`, {
      result,
      mend: fault.mend,
    });
  },
});
