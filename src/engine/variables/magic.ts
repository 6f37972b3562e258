import { dirname } from 'node:path';
import type { Context } from '../../playbook/tree.ts';
import { LazyDict } from '../../template/lazy-dict.ts';
import { OMIT } from '../../template/omit.ts';
import { type Dict, type Plain, toDict, toValue } from '../../template/value.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { Batch } from '../play/batch.ts';
import { limitOf } from '../play/targets.ts';
import type { RunState } from '../run-state.ts';

// The variables that Ansible defines by itself. Each is worked out only if it is read.

function onDemand(makers: Record<string, () => Plain>): Dict {
  return new LazyDict(
    () => Object.keys(makers),
    (name) => {
      const made = Object.hasOwn(makers, String(name)) ? makers[String(name)]?.() : undefined;
      return made === undefined ? undefined : toValue(made);
    },
  );
}

/** Playbooks check this against the oldest Ansible that they support. */
const ANSIBLE_VERSION = { string: '2.19.0', full: '2.19.0', major: 2, minor: 19, revision: 0 };

export function runVariables({ project, options, hostsOfOtherShards }: RunState, playbookDirectory: string): Dict {
  const { config, inventory, cwd } = project;
  const limit = options.shard && limitOf(inventory, options.limit, cwd)();
  return toDict({
    omit: OMIT,
    playbook_dir: playbookDirectory,
    ansible_version: ANSIBLE_VERSION,
    ansible_check_mode: options.check === true && !options.posesAsRun,
    ansible_diff_mode: options.diff ?? false,
    ansible_config_file: config.file ?? null,
    ansible_forks: config.forks,
    ansible_inventory_sources: config.inventory,
    ansible_playbook_python: '/usr/bin/python3',
    ansible_limit: options.limit,
    ansible_run_tags: config.tagsRun.length > 0 ? config.tagsRun : ['all'],
    ansible_skip_tags: config.tagsSkip,
    ansible_verbosity: options.verbosity ?? 0,
    uses_bundle: options.bundle && true,
    hosts_of_other_shards:
      options.shard && inventory.hosts.filter((host) => hostsOfOtherShards.has(host) && (limit?.has(host) ?? true)),
  });
}

export function hostVariables({ project: { inventory } }: RunState, { name, facts }: HostState): Dict {
  const source = inventory.sourceOf(name);
  return onDemand({
    inventory_hostname: () => name,
    inventory_hostname_short: () => (/^[\d.]+$/.test(name) ? name : name.split('.')[0]),
    inventory_file: () => source,
    inventory_dir: () => source && dirname(source),
    group_names: () => inventory.groupNames(name),
    ansible_facts: () =>
      new Map([...facts].map(([fact, value]) => [String(fact).replace(/^ansible_(?!local$)/, ''), value])),
  });
}

export function stepVariables(
  { hosts, hostsOfPlay, ended, roles, info }: Batch,
  context: Context,
  searchPath: readonly string[],
): Dict {
  const active = (all: readonly HostState[]) =>
    all.filter((host) => !host.lost && !ended.has(host)).map(({ name }) => name);
  const role = context.roles.at(-1);
  const parents = context.roles.slice(0, -1).reverse();
  return onDemand({
    ansible_play_name: () => info.name,
    ansible_play_hosts: () => active(hostsOfPlay),
    ansible_play_hosts_all: () => hostsOfPlay.map(({ name }) => name),
    ansible_play_batch: () => active(hosts),
    play_hosts: () => active(hosts),
    ansible_search_path: () => searchPath,
    role_names: () => roles.filter((each) => !each.isDependency).map(({ name }) => name),
    ansible_role_names: () => roles.map(({ name }) => name),
    ansible_play_role_names: () => roles.filter((each) => !each.isDependency).map(({ name }) => name),
    ansible_dependent_role_names: () => roles.filter((each) => each.isDependency).map(({ name }) => name),
    role_name: () => role?.name,
    ansible_role_name: () => role?.name,
    role_path: () => role?.path,
    ansible_collection_name: () => role && null,
    ansible_parent_role_names: () => (parents.length > 0 ? parents.map(({ name }) => name) : undefined),
    ansible_parent_role_paths: () => (parents.length > 0 ? parents.map(({ path }) => path) : undefined),
  });
}
