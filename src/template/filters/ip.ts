import { didYouMean } from '../../base/suggest.ts';
import { type Builtin, type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { truthy } from '../python/compare.ts';
import { str } from '../python/str.ts';
import { narrow } from '../python/types.ts';
import type { Value } from '../value.ts';
import { Network } from './network.ts';

type Query = (net: Network, written: string) => Value;

const isHost = (net: Network) => net.size <= 2n || net.address !== net.first;
const margin = (net: Network) => (net.size > 2n ? 1n : 0n);
const isUsable = (net: Network, address: bigint) =>
  net.first + margin(net) <= address && address <= net.last - margin(net);
const usable = (net: Network, address: bigint) => (net.size > 1n && isUsable(net, address) ? net.text(address) : null);
const only =
  (test: (net: Network) => boolean): Query =>
  (net, written) =>
    test(net) ? written : null;
const host: Query = (net) => (isHost(net) ? net.cidr() : null);
const address: Query = (net) => (isHost(net) || net.version === 6 ? net.text() : null);
const subnet: Query = (net) => net.cidr(net.first);

function reverseName(net: Network): string {
  if (net.version === 4) return `${net.text().split('.').reverse().join('.')}.in-addr.arpa.`;
  return `${[...net.address.toString(16).padStart(32, '0')].reverse().join('.')}.ip6.arpa.`;
}

const QUERIES = new Map(
  Object.entries<Query>({
    '': (_, written) => written,
    address,
    ip: address,
    host,
    'host/prefix': host,
    'address/prefix': host,
    'ip/prefix': host,
    subnet,
    'network/prefix': subnet,
    cidr: (net) => net.cidr(),
    net: (net) => (net.size > 1n && net.address === net.first ? net.cidr() : null),
    network: (net) => net.text(net.first),
    network_id: (net) => net.text(net.first),
    netmask: (net) => net.text((1n << BigInt(net.bits)) - net.size),
    hostmask: (net) => net.text(net.size - 1n),
    wildcard: (net) => net.text(net.size - 1n),
    broadcast: (net) => (net.size > 2n ? net.text(net.last) : null),
    prefix: (net) => net.prefix,
    size: (net) => narrow(net.size),
    size_usable: (net) => (net.size > 1n ? narrow(net.size - 2n * margin(net)) : 0),
    first_usable: (net) => usable(net, net.first + margin(net)),
    last_usable: (net) => usable(net, net.last - margin(net)),
    next_usable: (net) => usable(net, net.address + 1n),
    previous_usable: (net) => usable(net, net.address - 1n),
    range_usable: (net) => `${net.text(net.first + margin(net))}-${net.text(net.last - margin(net))}`,
    int: (net) => (net.size === 1n ? narrow(net.address) : `${net.address}/${net.prefix}`),
    bool: () => true,
    version: (net) => net.version,
    type: (net) => (isHost(net) ? 'address' : 'network'),
    revdns: reverseName,
    wrap: (net, written) => (net.version === 6 ? written.replace(/^[^/]+/, '[$&]') : written),
    ipv4: only((net) => net.version === 4),
    ipv6: only((net) => net.version === 6),
    public: only((net) => net.purpose === 'unicast'),
    private: only((net) => ['private', 'uniqueLocal', 'linkLocal', 'carrierGradeNat'].includes(net.purpose)),
    loopback: only((net) => net.purpose === 'loopback'),
    multicast: only((net) => net.purpose === 'multicast'),
    'link-local': only((net) => net.purpose === 'linkLocal'),
  }),
);

function queryOf(text: string): Query {
  if (/^-?\d+$/.test(text)) {
    return (net, written) => {
      const found = net.nth(BigInt(text));
      return net.size === 1n ? written : found !== undefined && net.cidr(found);
    };
  }
  const range = Network.parse(text);
  if (range) return only((net) => range.covers(net));
  return QUERIES.get(text) ?? fail(`There is no address query '${text}'`, didYouMean(text, QUERIES.keys()));
}

/** The answer for one value, false if it is no address; of a list, the answers that are not false. */
function ask(value: Value, query: Value, version?: number): Value {
  if (Array.isArray(value)) return value.map((item) => ask(item, query, version)).filter(truthy);
  const net = Network.parse(value);
  if (!net || (version && net.version !== version)) return false;
  return queryOf(str(query))(net, str(value).includes('/') ? net.cidr() : net.text());
}

function wrap(value: Value): Value {
  return Array.isArray(value) ? value.map(wrap) : ask(value, 'wrap') || value;
}

const networkOf = (value: Value) => Network.parse(value) ?? fail(`'${str(value)}' is not an IP address`);
const whole = (value: Value) =>
  /^-?\d+$/.test(str(value)) ? BigInt(str(value)) : fail(`'${str(value)}' is not a whole number`);

function ipSubnet(value: Value, prefix: Value = '', index: Value = null): Value {
  const net = Network.parse(value);
  if (!net || prefix === '') return net ? net.cidr(net.first) : false;
  if (whole(prefix) < 0 || whole(prefix) > net.bits) return false;
  const part = net.within(Number(whole(prefix)));
  if (net.size === 1n) return part.cidr(part.first);
  if (index === null) return String(net.size / part.size);
  const start = part.size > net.size ? undefined : net.nth(whole(index) * part.size);
  return start !== undefined && part.cidr(start);
}

function nthUsable(value: Value, offset: bigint): Value {
  const net = Network.parse(value);
  return net ? usable(net, net.address + offset) : false;
}

function relation(holds: (outer: Network, inner: Network) => boolean): Builtin {
  return takes('test', (value, other) => {
    const [outer, inner] = [Network.parse(value), Network.parse(other)];
    return Boolean(outer && inner && outer.covers(inner) && holds(outer, inner));
  });
}

export const IP_FILTERS: Builtins = {
  ipaddr: takes('query?', (value, query = '') => ask(value, query)),
  ipv4: takes('query?', (value, query = '') => ask(value, query, 4)),
  ipv6: takes('query?', (value, query = '') => ask(value, query, 6)),
  ipwrap: plain(wrap),
  ipsubnet: takes('query? index?', ipSubnet),
  ipmath: takes('amount', (value, amount) => {
    const net = networkOf(value);
    const sum = net.address + whole(amount);
    return sum < 0n || sum > net.within(0).last ? fail('The result is not an IP address') : net.text(sum);
  }),
  nthhost: takes('query', (value, index) => {
    const net = Network.parse(value);
    const found = net?.nth(whole(index));
    return net && found !== undefined ? net.text(found) : false;
  }),
  next_nth_usable: takes('offset', (value, offset) => nthUsable(value, whole(offset))),
  previous_nth_usable: takes('offset', (value, offset) => nthUsable(value, -whole(offset))),
  network_in_network: relation(() => true),
  network_in_usable: relation((outer, inner) => isUsable(outer, inner.first) && isUsable(outer, inner.last)),
};
