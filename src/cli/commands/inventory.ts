import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import type { Secrets } from '../../engine/secrets.ts';
import type { Inventory } from '../../inventory/inventory.ts';
import { safeJson, safeLines } from '../../report/text.ts';
import { Float, isDict, type Plain, toValue, type Value } from '../../template/value.ts';
import { collect, type VaultFlags, withVaultFlags } from '../vault-flags.ts';

interface Flags extends VaultFlags {
  readonly inventoryFile?: string[];
  readonly inventory?: string[];
  readonly list?: boolean;
  readonly graph?: boolean;
  readonly host?: string;
  readonly vars?: boolean;
  readonly yaml?: boolean;
  readonly limit?: string;
  readonly playbookDir?: string;
}

export function inventoryCommand(): Command {
  const command = new Command('inventory')
    .description('Show the hosts, groups and variables of an inventory')
    .argument('[group]', 'the group that --graph starts from', 'all')
    .option(
      '-i, --inventory <source>',
      "a file, a folder, a program or a list such as 'a,b,'; may be repeated",
      collect,
    )
    .addOption(new Option('--inventory-file <source>').argParser(collect).hideHelp())
    .addOption(new Option('--list', 'print every group and host as JSON').conflicts(['graph', 'host']))
    .addOption(new Option('--graph', 'draw the groups as a tree').conflicts(['host', 'yaml']))
    .option('--host <host>', "print one host's variables")
    .option('--vars', 'add variables to --graph')
    .option('-y, --yaml', 'print YAML in place of JSON')
    .option('-l, --limit <pattern>', 'show only the hosts that match')
    .option('--playbook-dir <folder>', 'also read group_vars and host_vars here (default: the current folder)');
  return withVaultFlags(command).action(async (group: string, flags: Flags) => {
    if (!flags.list && !flags.graph && flags.host === undefined) {
      throw new InputError('Say what to show', { mend: 'Add --list, --graph or --host HOST.' });
    }
    const { inventory, secrets } = await load(flags);
    const shown = await show(inventory, group, flags);
    const text =
      typeof shown === 'string' ? secrets.maskDecrypted(shown) : await format(masked(toValue(shown), secrets), flags);
    // An inventory script may pass on what hosts say of themselves.
    console.log(safeJson(text));
  });
}

async function load(flags: Flags): Promise<{ inventory: Inventory; secrets: Secrets }> {
  const { openVault } = await import('../passwords.ts');
  const { Secrets } = await import('../../engine/secrets.ts');
  const { loadConfig } = await import('../../config/config.ts');
  const { loadInventory } = await import('../../inventory/load.ts');
  const cwd = process.cwd();
  const config = loadConfig({ cwd, env: process.env });
  const given = [...(flags.inventory ?? []), ...(flags.inventoryFile ?? [])];
  const sources = given.length > 0 ? given : config.inventory;
  if (sources.length === 0) {
    throw new InputError('No inventory was given', { mend: "Name one with -i, or set 'inventory' in ansible.cfg." });
  }
  const vault = await openVault(flags, config);
  const secrets = new Secrets();
  vault.watch((secret) => secrets.addDecrypted(secret));
  const inventory = await loadInventory(sources, { cwd, config, vault });
  for (const { message, origin } of [...config.warnings, ...inventory.warnings]) {
    const place = origin ? `${origin.file}${origin.line ? `:${origin.line}` : ''}: ` : '';
    console.error(safeLines(`Warning: ${place}${message}`).join('\n'));
  }
  return { inventory, secrets };
}

async function show(inventory: Inventory, group: string, flags: Flags): Promise<Plain> {
  const { graphInventory, listHost, listInventory, nestInventory } = await import('../../inventory/listing.ts');
  const playbookDir = resolve(flags.playbookDir ?? '.');
  const limit = flags.limit === undefined ? undefined : new Set(hostsFor(inventory, flags.limit));
  if (flags.graph) return graphInventory(inventory, group, { vars: flags.vars, playbookDir, limit });
  if (flags.host !== undefined) {
    const [host = '', ...others] = hostsFor(inventory, flags.host);
    if (others.length > 0) {
      throw new InputError(`'${flags.host}' matches several hosts`, { mend: `Name one, such as --host ${host}.` });
    }
    return listHost(inventory, host, playbookDir);
  }
  return flags.yaml ? nestInventory(inventory, { playbookDir, limit }) : listInventory(inventory, playbookDir, limit);
}

function hostsFor(inventory: Inventory, pattern: string): string[] {
  const { hosts } = inventory.match(pattern);
  if (hosts.length > 0) return hosts;
  throw new InputError(`No host matches '${pattern}'`, {
    mend: didYouMean(pattern, [...inventory.hosts, ...inventory.groups().keys()]),
  });
}

/** Only what came from a vault: the rest is in files that the user can read anyway. */
function masked(value: Value, secrets: Secrets): Value {
  if (Array.isArray(value)) return value.map((item) => masked(item, secrets));
  if (isDict(value)) return new Map(Array.from(value, ([key, item]) => [String(key), masked(item, secrets)]));
  const text = String(value instanceof Float ? value.value : value);
  return value !== null && secrets.holdsDecrypted(text) ? secrets.maskDecrypted(text) : value;
}

async function format(value: Value, flags: Flags): Promise<string> {
  if (!flags.yaml) {
    const { dumps } = await import('../../template/python/json.ts');
    return dumps(value, { indent: 4, sortKeys: true, ensureAscii: false });
  }
  const { dumpYaml } = await import('../../template/yaml/dump.ts');
  const layout = { indent: 2, width: 80, sortKeys: true, flow: false, explicitStart: false, explicitEnd: false };
  return dumpYaml(value, { ...layout, style: '' }).trimEnd();
}
