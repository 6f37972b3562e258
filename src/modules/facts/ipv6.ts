import { SocketAddress } from 'node:net';
import { rows, type Snapshot } from './snapshot.ts';

const SCOPES: Record<string, string> = { '00': 'global', '10': 'host', '20': 'link', '40': 'site' };

const toText = (hex: string) =>
  new SocketAddress({ address: hex.replace(/.{4}(?!$)/g, '$&:'), family: 'ipv6' }).address;

/** Global addresses come first. */
export function ipv6Addresses(snapshot: Snapshot) {
  return rows(snapshot.file('/proc/net/if_inet6'))
    .sort((a, b) => Number(a[3]) - Number(b[3]))
    .map(([hex = '', , prefix = '', scope = '', , device]) => ({
      device,
      address: toText(hex),
      prefix: String(Number.parseInt(prefix, 16)),
      scope: SCOPES[scope],
    }));
}

export function defaultIpv6(snapshot: Snapshot) {
  const [route] = rows(snapshot.file('/proc/net/ipv6_route'))
    .map(([, prefix, , , gateway = '', metric = '', , , , device]) => ({ prefix, gateway, metric, device }))
    .filter(({ prefix, device }) => prefix === '00' && device !== 'lo')
    .sort((a, b) => a.metric.localeCompare(b.metric));
  const source = ipv6Addresses(snapshot).find(({ device }) => device === route?.device);
  return route && source && { ...source, gateway: /^0+$/.test(route.gateway) ? undefined : toText(route.gateway) };
}
