import { Command } from 'commander';
import { type RunFlags, withRunFlags } from '../run-flags.ts';

export function runCommand(): Command {
  const command = new Command('run')
    .description('Apply playbooks')
    .argument('<playbook...>', 'a path, or the name of a shipped playbook such as site');
  return withRunFlags(command).action(async (playbooks: string[], flags: RunFlags) => {
    const { applyPlaybooks } = await import('../apply.ts');
    process.exitCode = await applyPlaybooks(playbooks, flags);
  });
}
