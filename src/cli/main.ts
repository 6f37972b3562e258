import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { codeOf, InputError, SlipwayError } from '../base/errors.ts';
import { bundleCommand } from './commands/bundle.ts';
import { execCommand } from './commands/exec.ts';
import { initCommand } from './commands/init.ts';
import { inventoryCommand } from './commands/inventory.ts';
import { labCommand } from './commands/lab.ts';
import { mirrorCommand } from './commands/mirror.ts';
import { packageCommand } from './commands/package.ts';
import { planCommand } from './commands/plan.ts';
import { runCommand } from './commands/run.ts';
import { vaultCommand } from './commands/vault.ts';
import { verifyCommand } from './commands/verify.ts';
import { addExamples } from './examples.ts';
import { EXIT } from './exit-codes.ts';

const program = new Command('slipway')
  .description(manifest.description)
  .version(manifest.version)
  .enablePositionalOptions()
  .addCommand(runCommand())
  .addCommand(planCommand())
  .addCommand(initCommand())
  .addCommand(verifyCommand())
  .addCommand(inventoryCommand())
  .addCommand(execCommand())
  .addCommand(vaultCommand())
  .addCommand(bundleCommand())
  .addCommand(mirrorCommand())
  .addCommand(packageCommand())
  .addCommand(labCommand());
addExamples(program);

export async function main(): Promise<void> {
  // A reader such as `head` may leave early. The run goes on, as hosts must not be left half changed.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') throw error;
    });
  }

  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof SlipwayError)) throw error;
    const [{ formatError }, { wantsColor }] = await Promise.all([
      import('../report/error.ts'),
      import('../report/terminal.ts'),
    ]);
    console.error(formatError(error, { color: wantsColor(process.stderr, process.env) }));
    process.exitCode ||= error instanceof InputError ? EXIT.badInput : EXIT.error;
  }
}
