import { Command } from 'commander';
import { type RunFlags, withRunFlags } from '../run-flags.ts';

export interface ExecFlags extends RunFlags {
  readonly moduleName: string;
  readonly args?: string;
  readonly oneLine?: boolean;
  readonly check?: boolean;
  readonly diff?: boolean;
  readonly listHosts?: boolean;
  readonly playbookDir?: string;
}

const FOR_PLAYBOOKS = ['--tags', '--skip-tags', '--start-at-task', '--force-handlers', '--shard', '--bundle'];

export function execCommand(): Command {
  const command = new Command('exec')
    .description('Run one module on some hosts')
    .argument('<pattern>', "the hosts, such as all, workers or 'web*:!web3'")
    .option('-m, --module-name <module>', 'the module', 'command')
    .option('-a, --args <arguments>', 'its arguments: a command, key=value words or JSON')
    .option('-C, --check', 'change nothing')
    .option('-D, --diff', 'show the changes')
    .option('-o, --one-line', 'print one line for each host')
    .option('--list-hosts', 'list the hosts that match, and run nothing')
    .option('--playbook-dir <folder>', 'where group_vars, library and files are (default: the current folder)');
  for (const option of withRunFlags(new Command()).options) {
    if (!FOR_PLAYBOOKS.includes(option.long ?? '')) command.addOption(option);
  }
  return command.action(async (pattern: string, flags: ExecFlags) => {
    process.exitCode = await (await import('../exec.ts')).exec(pattern, flags);
  });
}
