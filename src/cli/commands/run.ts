import { Command, Option } from 'commander';
import { parseCount, type RunFlags, withRunFlags } from '../run-flags.ts';

export interface ApplyFlags extends RunFlags {
  readonly check?: boolean;
  readonly diff?: boolean;
  readonly plan?: string;
  readonly events?: string;
  readonly junit?: string;
  readonly slowest?: number;
}

export function runCommand(): Command {
  const command = new Command('run')
    .description('Apply playbooks')
    .argument('<playbook...>', 'a path, or the name of a shipped playbook such as site');
  return withRunFlags(command)
    .option('-D, --diff', "show each task's changes")
    .addOption(new Option('--slowest [count]', 'list the slowest tasks').preset('10').argParser(parseCount))
    .option('--events <file>', 'write each event as a line of JSON; - is stdout')
    .option('--junit <file>', 'write a JUnit report')
    .optionsGroup('Plans:')
    .option('-C, --check', 'change nothing, and show the run as it would go')
    .option('--plan <file>', 'refuse to start unless the plan that plan --out saved still holds')
    .action(async (playbooks: string[], flags: ApplyFlags) => {
      const { applyPlaybooks } = await import('../apply.ts');
      process.exitCode = await applyPlaybooks(playbooks, flags);
    });
}
