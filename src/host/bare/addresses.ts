import { createHash } from 'node:crypto';

/** 198.18.0.0/15 is reserved for benchmarks, and is the only such range with room for a fleet. */
export const MADE_UP_RANGE = '198.18.0.0/15';
const HOSTS_IN_BLOCK = 253;
const SLOTS = 512 * HOSTS_IN_BLOCK;

/** Addresses for hosts that have only a name. Each follows from its name, unless that one is taken. */
export class MadeUpAddresses {
  private readonly byName = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(names: readonly string[], stated: Iterable<string>) {
    this.taken = new Set(stated);
    for (const name of names.toSorted()) this.of(name);
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  of(name: string): string {
    const known = this.byName.get(name);
    if (known) return known;
    let slot = createHash('sha256').update(name).digest().readUInt32BE();
    for (let tries = 0; tries < SLOTS && this.taken.has(addressAt(slot)); tries++) slot++;
    const address = addressAt(slot);
    this.taken.add(address);
    this.byName.set(name, address);
    return address;
  }
}

/** None ends in .0, .1 or .255, which read as a network, its gateway and its broadcast. */
function addressAt(slot: number): string {
  const block = Math.floor((slot % SLOTS) / HOSTS_IN_BLOCK);
  return `198.${18 + (block >> 8)}.${block & 255}.${2 + (slot % HOSTS_IN_BLOCK)}`;
}
