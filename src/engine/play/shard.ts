import { SlipwayError } from '../../base/errors.ts';
import { type Inventory, LOCAL_NAMES } from '../../inventory/inventory.ts';

/** `--shard 2/3` is number 2 of 3 runs that share the hosts. */
export interface Shard {
  readonly number: number;
  readonly count: number;
}

/**
 * The hosts that a shard leaves to the others. Workers are dealt out in the order of their names, so neither the
 * inventory's order nor --limit has a say. Every other host is the first shard's, so that one run alone changes it.
 */
export function hostsOfOtherShards(inventory: Inventory, shard: Shard | undefined): Set<string> {
  if (!shard) return new Set();
  const { number, count } = shard;
  const groups = inventory.groups();
  const workers = new Set(groups.get('workers'));
  if (workers.size === 0 && count > 1) {
    throw new SlipwayError('--shard splits the group `workers`, which has no host', {
      mend: 'Run without --shard, or choose hosts with --limit.',
    });
  }
  for (const host of groups.get('masters') ?? []) workers.delete(host);
  const owners = new Map([...workers].sort().map((host, index) => [host, (index % count) + 1]));
  return new Set([...inventory.hosts, ...LOCAL_NAMES].filter((host) => (owners.get(host) ?? 1) !== number));
}
