import { LONG_TEXT, oncePerText } from '../../base/shared-work.ts';
import { digestOfBytes } from '../../host/source.ts';

const byHost = new Intl.Collator('en', { numeric: true }).compare;

const shortened = oncePerText((text) => (text.length < LONG_TEXT ? text : digestOfBytes(Buffer.from(text))));

/** Things that are alike, each once, with the hosts that have it. */
export class Grouped<Thing> {
  private readonly groups = new Map<string, { thing: Thing; hosts: Set<string>; rank: number }>();

  /** @param rank Its place among the host's own things. */
  add(thing: Thing, host: string, rank = 0): void {
    const key = JSON.stringify(thing, (_, value) => (typeof value === 'string' ? shortened(value) : value));
    const group = this.groups.get(key) ?? { thing, hosts: new Set(), rank };
    group.rank = Math.min(group.rank, rank);
    this.groups.set(key, group);
    group.hosts.add(host);
  }

  /** In an order that does not depend on which host answered first. */
  list(inOrder: (hosts: Iterable<string>) => string[]): (Thing & { hosts: string[] })[] {
    const groups = [...this.groups].map(([key, { thing, hosts, rank }]) => ({
      key,
      thing,
      rank,
      hosts: inOrder(hosts),
    }));
    groups.sort(
      (one, other) =>
        one.rank - other.rank || byHost(one.hosts[0] ?? '', other.hosts[0] ?? '') || (one.key < other.key ? -1 : 1),
    );
    return groups.map(({ thing, hosts }) => ({ ...thing, hosts }));
  }
}
