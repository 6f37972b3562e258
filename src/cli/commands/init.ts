import { Command } from 'commander';
import { quote } from '../../base/shell-words.ts';

const NEXT = `
Next:
  1. Put your hosts in inventory/hosts, and your settings in inventory/group_vars/all.yml.
  2. slipway plan site --offline   shows what bare hosts would get, without connecting.
  3. slipway plan site             asks about each host's key, and records it in known_hosts.
  4. slipway run site smoke        builds the cluster and tries it.

For Jenkins, run \`npm install\` to make a lock file, commit the folder, and add an
"SSH Username with private key" credential named slipway-ssh-key.`;

export function initCommand(): Command {
  return new Command('init')
    .description('Start a project: inventory, variables, Jenkinsfile')
    .argument('[dir]', 'the folder, which is made if need be; no file in it is overwritten', '.')
    .action(async (directory: string) => {
      const { writeStarter } = await import('../starter/write.ts');
      for (const { path, isNew, needs } of await writeStarter(directory)) {
        console.log(isNew ? `created  ${path}` : `kept     ${path}${needs ? ` (it needs ${needs})` : ''}`);
      }
      console.log(directory === '.' ? NEXT : NEXT.replace('Next:', () => `Next, in ${quote(directory)}:`));
    });
}
