import { Subnet } from '../subnet.ts';
import type { Unmet } from './problem.ts';

/** One IPv4 address of a host. An interface's primary address comes before its others. */
export interface Link {
  readonly device: string;
  readonly address: string;
  readonly prefix?: string;
  readonly mtu?: number;
}

/** From `node_interface` and `node_network`. */
export interface Wish {
  readonly device?: string;
  readonly network?: string;
}

/** @param usual The address that the node has without a wish. It wins where several fit, as beside a virtual IP. */
export function findAddress(links: readonly Link[], { device, network }: Wish, usual?: string): string | Unmet {
  const range = network === undefined ? undefined : Subnet.parse(network);
  if (network !== undefined && !range) {
    return { message: `node_network is '${network}', which is not an IPv4 range`, mend: 'Write it as 192.0.2.0/24.' };
  }
  const usable = links.filter(({ address }) => !address.startsWith('127.'));
  const isInRange = (address: string) => [Subnet.parse(address)].some((own) => !range || (own && range.contains(own)));
  const fitting = usable.filter((link) => (device ?? link.device) === link.device && isInRange(link.address));
  const found = fitting.find(({ address }) => address === usual) ?? fitting[0];
  if (found) return found.address;

  const where = [device && `on ${device}`, network && `in ${network}`].filter(Boolean).join(' ');
  const has = usable.map((link) => `${link.device} ${link.address}/${link.prefix}`).join(', ');
  return {
    message: `it has no IPv4 address ${where} (it has ${has || 'none'})`,
    mend: `Set ${device ? 'node_interface' : 'node_network'} to the one by which the other nodes reach it.`,
  };
}
