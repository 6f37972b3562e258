import { SlipwayError } from '../../../base/errors.ts';
import { str } from '../../../template/python/str.ts';
import type { Dict } from '../../../template/value.ts';
import type { Node } from '../preflight/node.ts';
import type { Etcd, NodeObject } from './running-cluster.ts';

/** What a machine may be known by. A dead one cannot be asked, and a live one may have been renamed. */
export interface Identity {
  readonly name: string;
  readonly address?: string;
}

/** A machine that is to leave, and what the cluster has of it. */
export interface Leaver {
  readonly address?: string;
  readonly object?: NodeObject;
  readonly member?: Etcd['members'][number];
}

export interface Records {
  readonly objects: readonly NodeObject[];
  readonly members: Etcd['members'];
  /** What has the name and the address of one of these is never a leaver's. */
  readonly staying: readonly Identity[];
}

/** Of a host that cannot be asked: what its variables say, and the address that the control plane has on record. */
export function presumedIdentity(host: string, variables: Dict | undefined, controlPlane: Node | undefined): Identity {
  const stated = (name: string) => {
    try {
      const value = variables?.get(name);
      return value ? str(value) : undefined;
    } catch (error) {
      // It may rest on facts.
      if (error instanceof SlipwayError) return undefined;
      throw error;
    }
  };
  return {
    name: (stated('node_name') ?? host).toLowerCase(),
    address: controlPlane?.routes.get(host)?.address ?? stated('node_address') ?? stated('ansible_host') ?? host,
  };
}

export function findLeaver({ name, address }: Identity, { objects, members, staying }: Records): Leaver {
  const pick = <Entry extends { name: string }>(
    entries: readonly Entry[],
    identity: Identity,
    addressesOf: (entry: Entry) => readonly string[],
  ) => {
    const isAt = (entry: Entry, { address = '' }: Identity) => addressesOf(entry).includes(address);
    const free = entries.filter((entry) => !staying.some((other) => other.name === entry.name && isAt(entry, other)));
    return free.find((entry) => entry.name === identity.name) ?? free.find((entry) => isAt(entry, identity));
  };
  const object = pick(objects, { name, address }, ({ addresses }) => addresses);
  const known = { name: object?.name ?? name, address: object?.addresses[0] ?? address };
  const member = pick(members, known, ({ peerUrl }) => peerUrl.split(',').map((url) => URL.parse(url)?.hostname ?? ''));
  return { address: known.address, object, member };
}
