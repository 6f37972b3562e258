import { Subnet } from '../subnet.ts';

export interface Claim {
  readonly host: string;
  readonly address: string;
  /** The subnet that it has, or that the user chose for it. */
  readonly held?: string;
}

/**
 * A pod subnet for each host. One that has a subnet keeps it. A new one gets the subnet that its address points to, so
 * that neither the inventory's order nor its other hosts have a say; or, if that is taken, the next free one.
 * Hosts for which none is left are left out.
 */
export function assignPodSubnets(claims: readonly Claim[], pods: Subnet, prefix: number): Map<string, string> {
  const size = 2 ** (32 - prefix);
  const slots = pods.size / size;
  const assigned = new Map<string, string>();
  const taken = new Set<number>();
  const waiting: { host: string; number: number }[] = [];

  for (const { host, address, held } of claims) {
    const subnet = Subnet.parse(held ?? '');
    if (subnet && pods.contains(subnet)) {
      assigned.set(host, subnet.toString());
      for (let at = subnet.first; at < subnet.first + subnet.size; at += size)
        taken.add(Math.floor((at - pods.first) / size));
    } else {
      waiting.push({ host, number: Subnet.parse(address)?.first ?? 0 });
    }
  }
  const give = (host: string, slot: number) => {
    taken.add(slot);
    assigned.set(host, new Subnet(pods.first + slot * size, prefix).toString());
  };
  waiting.sort((one, other) => one.number - other.number);
  for (const { host, number } of waiting) if (!taken.has(number % slots)) give(host, number % slots);
  for (const { host, number } of waiting) {
    if (assigned.has(host) || taken.size >= slots) continue;
    let slot = number % slots;
    while (taken.has(slot)) slot = (slot + 1) % slots;
    give(host, slot);
  }
  return assigned;
}
