import { Command, Option } from 'commander';
import { failedPlan, planJson } from '../../report/plan/plan-json.ts';
import { type RunFlags, withRunFlags } from '../run-flags.ts';

export interface PlanFlags extends RunFlags {
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly detailedExitcode?: boolean;
  readonly out?: string;
  readonly plan?: string;
  readonly offline?: boolean;
}

export function planCommand(): Command {
  const command = new Command('plan')
    .description('Say what a run would change, and change nothing')
    .argument('<playbook...>', 'a path, or the name of a shipped playbook such as site');
  return withRunFlags(command)
    .addOption(new Option('--json', 'print the plan as one JSON object').conflicts('markdown'))
    .option('--markdown', 'print the plan for a merge request')
    .option('--detailed-exitcode', 'exit with 0 for no changes, 2 for changes and 1 for any error')
    .optionsGroup('The plan:')
    .option('--out <file>', 'also save it, for run --plan')
    .addOption(
      new Option('--plan <file>', 'only check that a saved plan still holds').conflicts([
        'json',
        'markdown',
        'detailedExitcode',
        'out',
        'offline',
      ]),
    )
    .option('--offline', 'plan for bare hosts, without connecting')
    .addOption(new Option('-C, --check').hideHelp())
    .addOption(new Option('-D, --diff').hideHelp())
    .exitOverride(({ exitCode, message }) => {
      // Commander has told of a wrong flag on stderr, maybe before it came to --json, and exits after this.
      if (exitCode === 0 || !process.argv.includes('--json')) return;
      process.stdout.write(planJson(failedPlan(message.replace(/^error: /, ''))));
    })
    .action(async (playbooks: string[], flags: PlanFlags) => {
      const { checkPlan, showPlan } = await import('../show-plan.ts');
      process.exitCode = await (flags.plan === undefined
        ? showPlan(playbooks, flags)
        : checkPlan(flags.plan, playbooks, flags));
    });
}
