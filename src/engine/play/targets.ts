import { randomInt } from 'node:crypto';
import { resolve } from 'node:path';
import { InputError, SlipwayError } from '../../base/errors.ts';
import { readTextFile } from '../../base/text-file.ts';
import type { Inventory } from '../../inventory/inventory.ts';
import { str } from '../../template/python/str.ts';
import type { Value } from '../../template/value.ts';
import type { RunState } from '../run-state.ts';

/** Whether --limit lets a host take part. It is asked anew for each play, as plays can add hosts. */
export type Limit = () => ReadonlySet<string> | undefined;

export function limitOf(inventory: Inventory, pattern: string | undefined, cwd: string): Limit {
  if (!pattern) return () => undefined;
  const listed = (file: string) => readTextFile(resolve(cwd, file)).split(/\s+/).filter(Boolean).join(',');
  const expanded = pattern.replace(/(?<=^|,)@([^,]+)/g, (_, file: string) => listed(file));
  const limit = () => new Set(inventory.match(expanded).hosts);
  if (limit().size > 0) return limit;
  throw new SlipwayError(`--limit ${pattern} leaves no host`, {
    mend: '`slipway inventory --graph` shows the hosts and groups.',
  });
}

/** The hosts that a play's `hosts` gives this run, in the inventory's order. */
export function hostsMatching(run: RunState, patterns: string[], limit: Limit): string[] {
  const { hosts, unmatched } = run.project.inventory.match(patterns);
  for (const pattern of unmatched) run.warn(`Could not match supplied host pattern, ignoring: ${pattern}`);
  const allowed = limit();
  return hosts.filter((host) => (allowed?.has(host) ?? true) && !run.hostsOfOtherShards.has(host));
}

const ORDERS: Record<string, (hosts: string[]) => string[]> = {
  inventory: (hosts) => hosts,
  reverse_inventory: (hosts) => hosts.toReversed(),
  sorted: (hosts) => hosts.toSorted(),
  reverse_sorted: (hosts) => hosts.toSorted().reverse(),
  shuffle: (hosts) =>
    hosts
      .map((host) => ({ host, rank: randomInt(2 ** 47) }))
      .sort((one, other) => one.rank - other.rank)
      .map(({ host }) => host),
};

export function inOrder(hosts: string[], order = 'inventory'): string[] {
  const arrange = Object.hasOwn(ORDERS, order) && ORDERS[order];
  if (arrange) return arrange(hosts);
  throw new InputError(`'${order}' is not an order`, { mend: `Use one of: ${Object.keys(ORDERS).join(', ')}.` });
}

/** `serial` is a count or a share, or a list of them of which the last repeats. */
export function inBatches<Host>(hosts: readonly Host[], serial: Value | undefined): Host[][] {
  const sizes = [serial ?? 0].flat().map((size) => batchSize(str(size), hosts.length));
  const batches: Host[][] = [];
  for (let start = 0; start < hosts.length; ) {
    const size = sizes[batches.length] ?? sizes.at(-1) ?? hosts.length;
    batches.push(hosts.slice(start, start + size));
    start += size;
  }
  return batches;
}

function batchSize(written: string, total: number): number {
  const number = Number(written.replace(/%$/, ''));
  if (Number.isNaN(number))
    throw new InputError(`'serial: ${written}' is no size`, { mend: 'Give a count, or a share such as 25%.' });
  if (written.endsWith('%')) return Math.max(1, Math.floor((total * number) / 100));
  return number >= 1 ? Math.floor(number) : total;
}
