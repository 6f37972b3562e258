import { ownAddress } from './names.ts';
import { rows, type Snapshot } from './snapshot.ts';
import { environmentOf } from './user.ts';

export interface Address {
  /** Unknown for an address that no route leads to, on a host without `ip`. */
  readonly device: string | undefined;
  readonly address: string;
  readonly prefix: number;
  readonly broadcast: string;
}

interface Route {
  readonly device: string;
  readonly network: number;
  readonly prefix: number;
  readonly gateway: string | undefined;
  readonly metric: number;
}

/** The default route is the one to this address. Nothing is sent there. */
const FAR_AWAY = '8.8.8.8';

const toNumber = (address: string) => Buffer.from(address.split('.').map(Number)).readUInt32BE();
const toText = (bits: number) => [24, 16, 8, 0].map((shift) => (bits >>> shift) & 255).join('.');
const maskOf = (prefix: number) => 2 ** 32 - 2 ** (32 - prefix);
const holds = ({ network, prefix }: Route, address: string) => (toNumber(address) & maskOf(prefix)) >>> 0 === network;

export function describeIpv4({ address, prefix, broadcast }: Address) {
  const mask = maskOf(prefix);
  return {
    address,
    broadcast,
    netmask: toText(mask),
    network: toText(toNumber(address) & mask),
    prefix: String(prefix),
  };
}

/** Each device's primary address comes before its others. */
export function ipv4Addresses(snapshot: Snapshot): Address[] {
  const lines = [
    ...snapshot.section('addresses').matchAll(/^\d+: (\S+)\s+inet ([\d.]+)(?: peer [\d.]+)?\/(\d+)(.*)/gm),
  ];
  if (lines.length === 0) return addressesFromProc(snapshot);
  return lines.map(([, device, address = '', prefix, rest = '']) => {
    return { device, address, prefix: Number(prefix), broadcast: /brd (\S+)/.exec(rest)?.[1] ?? '' };
  });
}

export function defaultIpv4(snapshot: Snapshot, addresses: readonly Address[]) {
  const answer = (word: string) => new RegExp(` ${word} (\\S+)`).exec(snapshot.section('route'))?.[1];
  const route = answer('dev') ? { device: answer('dev'), gateway: answer('via') } : defaultRoute(snapshot);
  if (!route) return undefined;
  const source =
    addresses.find(({ address }) => address === answer('src')) ??
    addresses.find(({ device }) => device === route.device);
  return source && { device: route.device, gateway: route.gateway, source };
}

/** The kernel lists local addresses without their devices: each belongs where the route to its own network goes. */
function addressesFromProc(snapshot: Snapshot): Address[] {
  const leaves = snapshot.file('/proc/net/fib_trie').matchAll(/\|-- ([\d.]+)\n(?:\s+\/.*\n)*?\s+\/32 host LOCAL/g);
  // Nor does it say which is primary. One that the host is known by is a better guess than a floating one.
  const known = [ownAddress(snapshot), environmentOf(snapshot).SSH_CONNECTION?.split(' ')[2]];
  const local = [...new Set([...leaves].map(([, address = '']) => address))];
  local.sort((a, b) => Number(known.includes(b)) - Number(known.includes(a)));
  const links = routes(snapshot).filter(({ gateway, prefix }) => !gateway && prefix > 0);
  const addresses = local.map((address): Address => {
    if (address.startsWith('127.')) return { device: 'lo', address, prefix: 8, broadcast: '' };
    const { device, prefix = 32 } = links.find((route) => holds(route, address)) ?? {};
    return { device, address, prefix, broadcast: prefix < 31 ? toText(toNumber(address) | ~maskOf(prefix)) : '' };
  });
  return withLoneAddress(addresses, defaultRoute(snapshot)?.device);
}

/** Some clouds give the main device a /32, which has no route. */
function withLoneAddress(addresses: Address[], device: string | undefined): Address[] {
  if (addresses.some((each) => each.device === device)) return addresses;
  const lone = addresses.find((each) => each.device === undefined);
  return addresses.map((each) => (each === lone ? { ...each, device } : each));
}

const defaultRoute = (snapshot: Snapshot) => routes(snapshot).find((route) => holds(route, FAR_AWAY));

/** In the order in which the kernel prefers them. */
function routes(snapshot: Snapshot): Route[] {
  const bits = (hex = '') => Buffer.from(hex, 'hex').readUInt32LE();
  return rows(snapshot.file('/proc/net/route'))
    .filter(([device]) => device !== 'Iface' && device !== '*')
    .map(([device = '', network, gateway, , , , metric, mask]) => ({
      device,
      network: bits(network),
      prefix: Math.clz32(~bits(mask)),
      gateway: bits(gateway) ? toText(bits(gateway)) : undefined,
      metric: Number(metric),
    }))
    .sort((a, b) => b.prefix - a.prefix || a.metric - b.metric);
}
