import { Command } from 'commander';
import type { BundleFlags } from '../bundle/make.ts';
import { withRunFlags } from '../run-flags.ts';
import { collect } from '../vault-flags.ts';

const CHOOSING_TASKS = [
  '--inventory',
  '--inventory-file',
  '--limit',
  '--extra-vars',
  '--tags',
  '--skip-tags',
  '--module-path',
];

export function bundleCommand(): Command {
  const command = new Command('bundle')
    .description('Put all downloads and images that playbooks need in one file, for run --bundle')
    .argument('[playbook...]', 'a path, or the name of a shipped playbook', ['site', 'smoke'])
    .option('-o, --out <file>', 'the file to write', 'slipway-bundle.tar')
    .option('--registry <name=url>', 'where a registry answers, if not at its name; may be repeated', collect)
    .option('--strict', 'write nothing if a task may need what the bundle lacks');
  for (const option of withRunFlags(new Command()).options) {
    if (option.helpGroupHeading === 'Vault:' || CHOOSING_TASKS.includes(option.long ?? '')) command.addOption(option);
    else if (['--become', '--user'].includes(option.long ?? '')) command.addOption(option.helpGroup('What to run:'));
  }
  return command.action(async (playbooks: string[], flags: BundleFlags) => {
    const { makeBundle } = await import('../bundle/make.ts');
    await makeBundle(playbooks, flags);
  });
}
