import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Shard } from '../engine/play/shard.ts';
import { collect, type VaultFlags, withVaultFlags } from './vault-flags.ts';

/** ansible-playbook's flags. */
export interface RunFlags extends VaultFlags {
  readonly inventory?: string[];
  readonly inventoryFile?: string[];
  readonly modulePath?: string[];
  readonly startAtTask?: string;
  readonly connectionPasswordFile?: string;
  readonly becomePasswordFile?: string;
  readonly limit?: string;
  readonly shard?: Shard;
  readonly extraVars?: string[];
  readonly bundle?: string;
  readonly tags?: string[];
  readonly skipTags?: string[];
  readonly forks?: number;
  readonly connection?: string;
  readonly user?: string;
  readonly privateKey?: string;
  readonly keyFile?: string;
  readonly askPass?: boolean;
  readonly timeout?: number;
  readonly sshCommonArgs?: string;
  readonly sshExtraArgs?: string;
  readonly acceptNewHostKeys?: boolean;
  readonly become?: boolean;
  readonly becomeUser?: string;
  readonly becomeMethod?: string;
  readonly askBecomePass?: boolean;
  readonly forceHandlers?: boolean;
  readonly verbose?: number;
}

const collectWords = (value: string, earlier: string[] = []) => [
  ...earlier,
  ...value.split(',').map((word) => word.trim()),
];

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

function parseShard(text: string): Shard {
  const [number = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (number < 1 || number > count) throw new InvalidArgumentError('Give K/N with K from 1 to N, such as 2/3.');
  return { number, count };
}

export function withRunFlags(command: Command): Command {
  command
    .optionsGroup('What to run:')
    .option(
      '-i, --inventory <source>',
      "a file, a folder, a program or a list such as 'a,b,'; may be repeated",
      collect,
    )
    .addOption(new Option('--inventory-file <source>').argParser(collect).hideHelp())
    .option('-l, --limit <pattern>', 'only the hosts that match, or that @FILE lists')
    .option('--shard <K/N>', 'only share K of N of the workers; share 1 also has every other host', parseShard)
    .option('-e, --extra-vars <variables>', 'key=value, JSON or @FILE; may be repeated', collect)
    .option('-t, --tags <tags>', 'only the tasks with one of these tags', collectWords)
    .option('--skip-tags <tags>', 'not the tasks with one of these tags', collectWords)
    .option('--start-at-task <name>', 'skip the tasks before this one; the name may hold * and ?')
    .option('-M, --module-path <folders>', 'look for your own modules here first', collect)
    .option('--bundle <file>', 'take all downloads and images from this bundle, and fetch nothing')
    .option('--flush-cache', 'has no effect: facts are not kept between runs')
    .option('--force-handlers', 'run handlers on hosts that have failed, too')
    .option('-f, --forks <count>', 'how many hosts work at once (default: 50)', parseCount)
    .optionsGroup('How to connect:')
    .option('-c, --connection <type>', 'ssh or local')
    .option('-u, --user <name>', 'log in as this user')
    .option('--private-key <file>', 'log in with this key')
    .addOption(new Option('--key-file <file>').hideHelp())
    .option('-k, --ask-pass', 'ask for the login password')
    .option('--connection-password-file <file>', 'a file or a program that gives the login password')
    .option('-T, --timeout <seconds>', 'how long to wait for a connection', parseCount)
    .option('--ssh-common-args <options>', "options as ssh takes them, such as '-J bastion'")
    .option('--ssh-extra-args <options>', 'more of the same')
    .option('--accept-new-host-keys', 'trust and record the keys of hosts that known_hosts lacks')
    .option('-b, --become', 'use sudo')
    .option('--become-user <name>', 'the user that sudo gives (default: root)')
    .option('--become-method <method>', 'sudo or su')
    .option('-K, --ask-become-pass', "ask for sudo's password")
    .option('--become-password-file <file>', "a file or a program that gives sudo's password");
  return withVaultFlags(command)
    .optionsGroup('Output:')
    .option('-v, --verbose', 'show results too; may be repeated', (_, level: number = 0) => level + 1);
}
