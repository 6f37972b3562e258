import { Command } from 'commander';
import type { Lab, NodeExtras } from '../../lab/lab.ts';
import type { Progress } from '../../lab/progress.ts';
import { parseCount } from '../run-flags.ts';

const REMINDER_MS = 30_000;

/** Its parent must enable positional options, so that `ssh` and `run` can pass flags on to their commands. */
export function labCommand(): Command {
  const lab = new Command('lab')
    .description('Throw-away nodes on this machine (needs Linux and root)')
    .enablePositionalOptions();
  lab
    .command('up')
    .description('boot fresh nodes in place of any lab; the first time, build the cache')
    .argument('[count]', 'how many nodes', parseCount, 3)
    .option('--python', 'give nodes python3 and python3-apt, as Ansible needs')
    .option('--packages', 'give nodes the packages that the system phase installs')
    .action(async (count: number, extras: NodeExtras) => {
      await (await openLab()).up(count, extras);
      console.log('The lab is up. To make it a cluster:\n  slipway lab run slipway run site');
    });
  lab
    .command('add')
    .description('boot more nodes into the running lab')
    .argument('[count]', 'how many nodes', parseCount, 1)
    .action(async (count: number) => (await openLab()).add(count));
  lab
    .command('down')
    .description('remove the lab, and keep its cache')
    .action(async () => (await openLab()).down());
  lab
    .command('ssh <node> [command...]')
    .description('log in to a node as ops, or run a command there')
    .passThroughOptions()
    .action(async (node: string, command: string[]) => {
      process.exitCode = await (await openLab()).ssh(node, command[0] === '--' ? command.slice(1) : command);
    });
  lab
    .command('run <command...>')
    .description("run a command on the lab's network, with the lab's inventory")
    .passThroughOptions()
    .action(async (command: string[]) => {
      process.exitCode = await (await openLab()).run(command);
    });
  lab
    .command('restart <node>')
    .description('kill a node and boot it again from its disk')
    .action(async (node: string) => (await openLab()).restart(node));
  lab
    .command('kill <node>')
    .description('kill a node, and keep its disk')
    .action(async (node: string) => (await openLab()).kill(node));
  lab
    .command('build [steps...]')
    .description('fill the cache without booting: with the named steps, or with what every lab needs')
    .action(async (steps: string[]) => (await openLab()).build(steps));
  return lab;
}

async function openLab(): Promise<Lab> {
  const { Lab } = await import('../../lab/lab.ts');
  return new Lab(showProgress);
}

const showProgress: Progress = async (title, work) => {
  const start = performance.now();
  const seconds = () => ((performance.now() - start) / 1000).toFixed(1);
  console.log(`start  ${title}`);
  const reminder = setInterval(() => console.log(`  ...  ${title}, ${seconds()} s so far`), REMINDER_MS);
  await work().finally(() => clearInterval(reminder));
  console.log(`done   ${title}, ${seconds()} s`);
};
