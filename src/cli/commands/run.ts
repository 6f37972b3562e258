import { Command, Option } from 'commander';
import { InputError } from '../../base/errors.ts';
import { parseCount, type RunFlags, withRunFlags } from '../run-flags.ts';

export interface ApplyFlags extends RunFlags {
  readonly syntaxCheck?: boolean;
  readonly listHosts?: boolean;
  readonly listTasks?: boolean;
  readonly listTags?: boolean;
  readonly step?: boolean;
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
    .optionsGroup('Look, and run nothing:')
    .option('--syntax-check', 'list all that Slipway cannot run, also in includes, templates and variables')
    .option('--list-hosts', "list each play's hosts")
    .option('--list-tasks', "list each play's tasks")
    .option('--list-tags', "list each play's tags")
    .addOption(new Option('--step').hideHelp())
    .optionsGroup('Plans:')
    .option('-C, --check', 'change nothing, and show the run as it would go')
    .option('--plan <file>', 'refuse to start unless the plan that plan --out saved still holds')
    .action(async (playbooks: string[], flags: ApplyFlags) => {
      if (flags.step) {
        throw new InputError('--step is not supported', {
          mend: '`slipway plan` shows what each task would do; --tags and --start-at-task run some of them.',
        });
      }
      if (flags.syntaxCheck || flags.listHosts || flags.listTasks || flags.listTags) {
        return (await import('../look.ts')).look(playbooks, flags);
      }
      const { applyPlaybooks } = await import('../apply.ts');
      process.exitCode = await applyPlaybooks(playbooks, flags);
    });
}
