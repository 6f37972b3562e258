import { Command } from 'commander';
import { withRunFlags } from '../run-flags.ts';
import type { VerifyFlags } from '../verify.ts';

const CHOOSING_HOSTS = ['--inventory', '--inventory-file', '--limit', '--extra-vars', '--forks'];

export function verifyCommand(): Command {
  const command = new Command('verify')
    .description('Check installed content against its receipts')
    .argument('[playbook...]', 'check the hosts that these install on (default: masters and workers, or else all)')
    .option('--repair', 'put back the files that differ, and restart what uses them')
    .option('--bundle <file>', 'repair from this bundle, and fetch nothing')
    .option('--json', 'print one JSON object');
  for (const option of withRunFlags(new Command()).options) {
    if (['How to connect:', 'Vault:'].includes(option.helpGroupHeading ?? '')) command.addOption(option);
    else if (CHOOSING_HOSTS.includes(option.long ?? '')) command.addOption(option.helpGroup('Which hosts:'));
  }
  return command.action(async (playbooks: string[], flags: VerifyFlags) => {
    const { verifyHosts } = await import('../verify.ts');
    process.exitCode = await verifyHosts(playbooks, flags);
  });
}
