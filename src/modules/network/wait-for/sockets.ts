import ipaddr from 'ipaddr.js';
import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';

/** In the order of the kernel's numbers for them. */
export const TCP_STATES = [
  ...['ESTABLISHED', 'SYN_SENT', 'SYN_RECV', 'FIN_WAIT1', 'FIN_WAIT2', 'TIME_WAIT'],
  ...['CLOSE', 'CLOSE_WAIT', 'LAST_ACK', 'LISTEN', 'CLOSING'],
];

export interface Socket {
  readonly address: string;
  readonly peer: string;
  readonly state: string;
}

export const isWildcard = (address: string) => address === '0.0.0.0' || address === '::';

/** The host's TCP sockets whose own end is at a port. */
export function socketsAt(port: number): Probe<Socket[]> {
  const hex = port.toString(16).toUpperCase().padStart(4, '0');
  const row = new RegExp(`^ *\\d+: (\\w+):${hex} (\\w+):\\w+ (\\w+)`, 'gm');
  return {
    script: 'cat /proc/net/tcp && { cat /proc/net/tcp6 || true; }',
    parse({ code, stdout }) {
      if (code !== 0) throw new SlipwayError("Cannot see the host's connections: it has no /proc/net/tcp");
      return [...stdout.matchAll(row)].map(([, own = '', peer = '', state = '']) => ({
        address: addressIn(own),
        peer: addressIn(peer),
        state: TCP_STATES[Number.parseInt(state, 16) - 1] ?? '',
      }));
    },
  };
}

/** The kernel prints an address as little-endian words. */
function addressIn(hex: string): string {
  return plain(ipaddr.fromByteArray([...Buffer.from(hex, 'hex').swap32()]).toString());
}

const plain = (address: string) => ipaddr.process(address).toString();

/** What a name or an address stands for on the host, written as in a Socket. */
export async function addressesOf(host: Host, name: string): Promise<string[]> {
  if (ipaddr.isValid(name)) return [plain(name)];
  const words = await host.look({ script: sh`getent ahosts ${name}`, parse: ({ stdout }) => stdout.match(/^\S+/gm) });
  if (!words) throw new SlipwayError(`The host cannot resolve the name ${name}`);
  return words.filter((word) => ipaddr.isValid(word)).map(plain);
}
