import { InputError, SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { CommandError, succeeded } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { defineModule, ModuleError, type ParametersOf } from '../module.ts';
import { integer, list, text } from '../types.ts';
import { faultOf, keepTrying, secondsSince } from './patience.ts';

/** The command may never be heard from again. */
const ANSWER_MS = 10_000;
/** From here up, an exit code says that a signal ended the command. */
const KILLED = 129;

const parameters = () => ({
  msg: text().default('Reboot initiated by Slipway').describe('What users who are logged in are told.'),
  pre_reboot_delay: integer().default(0).describe('Seconds until the reboot, rounded down to minutes.'),
  post_reboot_delay: integer().default(0).describe('Seconds to wait before looking for the host.'),
  reboot_timeout: integer()
    .default(600)
    .describe('The most seconds to wait for the boot, and again for `test_command`.'),
  connect_timeout: integer().default(10).describe('The most seconds that one try to log in may take.'),
  test_command: text().default('whoami').describe('A command that succeeds once the host is ready.'),
  boot_time_command: text()
    .default('cat /proc/sys/kernel/random/boot_id')
    .describe('A command whose output differs from one boot to the next.'),
  reboot_command: text().optional().describe('The command to use in place of `shutdown -r`.'),
  search_paths: list(text())
    .default(['/sbin', '/bin', '/usr/sbin', '/usr/bin', '/usr/local/sbin'])
    .describe('Where that command is looked for.'),
});

type Wanted = ParametersOf<typeof parameters>;

const outputOf = (script: string): Probe<string> => ({
  script,
  slow: true,
  parse: (output) => succeeded(output, `run ${script}`).trim(),
  onBare: () => '',
});

export const reboot = defineModule({
  name: 'reboot',
  summary: 'Reboots the host, and waits until it is back.',
  isListedAs: 'change',
  endsConnection: true,
  aliases: { reboot_timeout_sec: 'reboot_timeout', connect_timeout_sec: 'connect_timeout' },
  parameters,

  async run(wanted, context) {
    const { host } = context;
    if (context.isLocal) {
      throw new InputError('Over a local connection, reboot would reboot the machine that Slipway runs on', {
        mend: 'Leave this host out of the task.',
      });
    }
    const bootId = outputOf(wanted.boot_time_command);
    const before = await host.look(bootId);
    const start = performance.now();
    await sendOnce(host, wanted);
    await context.wait(Math.max(0, wanted.post_reboot_delay) * 1000);

    const patience = { timeout: wanted.reboot_timeout, pause: 0.5, perTry: wanted.connect_timeout };
    const hasBooted = async () => {
      if ([before, ''].includes(await host.look(bootId))) throw new SlipwayError('It has not gone down');
    };
    context.progress('the host to boot');
    const fault =
      (await keepTrying(context, patience, hasBooted)) ??
      (await keepTrying(context, { ...patience, perTry: undefined }, () => host.look(outputOf(wanted.test_command))));
    const result = { rebooted: true, elapsed: secondsSince(start) };
    if (!fault) return result;
    throw new ModuleError(`The host was not back within ${wanted.reboot_timeout} s of the reboot: ${fault.message}`, {
      result,
      mend: "Look at the host's console, or raise `reboot_timeout`.",
    });
  },
});

/** Only a refusal is a failure. If the link or the shell ends instead, the boot id will tell what came of it. */
async function sendOnce(host: Host, wanted: Wanted): Promise<void> {
  const minutes = Math.max(0, Math.floor(wanted.pre_reboot_delay / 60));
  const command = wanted.reboot_command ?? sh`shutdown -r ${`+${minutes}`} ${wanted.msg}`;
  const script = `${sh`PATH=${wanted.search_paths.join(':')}`}\n${command}`;
  const fault = await faultOf(host.perform({ kind: 'system', summary: 'reboot', script }), ANSWER_MS);
  if (fault instanceof CommandError && fault.output.code < KILLED) {
    const message = `Cannot reboot: ${fault.output.stderr.trim() || `the command ended with code ${fault.output.code}`}`;
    throw new ModuleError(message, {
      result: { rebooted: false, elapsed: 0 },
      mend: 'If this takes root, set `become: true`.',
    });
  }
}
