import { Command, Option } from 'commander';
import type { PackageFlags } from '../package.ts';
import { withRunFlags } from '../run-flags.ts';

const GIVING_VARIABLES = ['--inventory', '--inventory-file', '--extra-vars'];

export function packageCommand(): Command {
  const command = new Command('package')
    .description("Make a .deb or .rpm of a role's content")
    .argument('<role>', 'a path, or the name of one of your roles or of a shipped one')
    .addOption(new Option('--format <format>', 'the kind of package').choices(['deb', 'rpm']).default('deb'))
    .option('--spec <file>', "its name, version and relations, in place of the role's package.yml")
    .option('--host <name>', "the host whose variables count; by default, the inventory's first")
    .option('-o, --out <folder>', 'where to write it', '.');
  for (const option of withRunFlags(new Command()).options) {
    if (option.helpGroupHeading === 'Vault:') command.addOption(option);
    else if (GIVING_VARIABLES.includes(option.long ?? '')) command.addOption(option.helpGroup('Variables:'));
  }
  return command.action(async (role: string, flags: PackageFlags) => {
    const { makePackage } = await import('../package.ts');
    await makePackage(role, flags);
  });
}
