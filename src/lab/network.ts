import { SlipwayError } from '../base/errors.ts';

const SUBNET = '10.214.0';
export const GATEWAY = `${SUBNET}.1`;
export const MAX_NODES = 200;

/** The names that lead to the gateway, and that its certificate holds. */
export const PUBLIC_NAMES = [
  'github.com',
  'raw.githubusercontent.com',
  'dl.k8s.io',
  'pkgs.k8s.io',
  'k8s.gcr.io',
  'registry.k8s.io',
  'registry-1.docker.io',
];

export interface LabNode {
  readonly name: string;
  readonly address: string;
}

/** The first `count` nodes. */
export function firstNodes(count: number): LabNode[] {
  if (count > MAX_NODES) {
    throw new SlipwayError(`The lab has room for ${MAX_NODES} nodes, not ${count}`, { mend: 'Ask for fewer.' });
  }
  return Array.from({ length: count }, (_, index) => ({
    name: `node${index + 1}`,
    address: `${SUBNET}.${index + 11}`,
  }));
}

/** Names every node that there can be, so that adding one changes nothing on the others. */
export function hostsFile(): string {
  const nodes = firstNodes(MAX_NODES).map(({ name, address }) => `${address} ${name}`);
  return ['127.0.0.1 localhost', '::1 ip6-localhost', `${GATEWAY} ${PUBLIC_NAMES.join(' ')}`, ...nodes, ''].join('\n');
}
