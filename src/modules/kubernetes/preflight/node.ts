import { str } from '../../../template/python/str.ts';
import { type Dict, isDict, type Value } from '../../../template/value.ts';
import { Subnet } from '../subnet.ts';
import type { Survey } from './survey.ts';

/** A host of the cluster, from its variables, its facts and its survey. */
export interface Node extends Survey {
  readonly host: string;
  readonly isControlPlane: boolean;
  /** As the cluster knows it. */
  readonly name: string;
  readonly address?: string;
  /** Every address of its own. */
  readonly addresses: readonly string[];
  /** The network that its address is on, and that interface's MTU. */
  readonly network?: Subnet;
  readonly mtu?: number;
  /** From `node_pod_subnet`. */
  readonly chosenPodSubnet?: string;
  readonly machine: string;
  readonly family: string;
  readonly serviceManager: string;
  readonly cpus: number;
  readonly memoryMb: number;
}

export const ARCHITECTURES: Readonly<Record<string, string>> = {
  x86_64: 'amd64',
  amd64: 'amd64',
  aarch64: 'arm64',
  arm64: 'arm64',
};

export function nodeOf(host: string, variables: Dict, isControlPlane: boolean, survey: Survey): Node {
  const facts = variables.get('ansible_facts');
  const fact = (...path: string[]) => dig(facts, path);
  const own = (name: string) => textOf(variables.get(name));
  const addresses = [fact('all_ipv4_addresses') ?? []].flat().map(str);
  // Where there are several interfaces, the one that the user logs in by is likelier right than the default route's.
  const loginAddress = addresses.find((each) => each === (own('ansible_host') ?? host));
  const address = own('node_address') ?? loginAddress ?? textOf(fact('default_ipv4', 'address')) ?? addresses[0];
  const links = [fact('interfaces') ?? []].flat().flatMap((name) => {
    const link = fact(str(name).replaceAll('-', '_'));
    return [dig(link, ['ipv4']), dig(link, ['ipv4_secondaries'])].flat().map((ipv4) => ({ link, ipv4 }));
  });
  const { link, ipv4 } = links.find((each) => address !== undefined && dig(each.ipv4, ['address']) === address) ?? {};
  return {
    ...survey,
    host,
    isControlPlane,
    name: (own('node_name') ?? textOf(fact('nodename')) ?? host).toLowerCase(),
    address,
    addresses,
    network: survey.assumed ? undefined : Subnet.parse(`${address}/${textOf(dig(ipv4, ['prefix']))}`),
    mtu: Number(dig(link, ['mtu'])) || undefined,
    chosenPodSubnet: own('node_pod_subnet'),
    machine: textOf(fact('architecture')) ?? 'unknown',
    family: textOf(fact('os_family')) ?? 'unknown',
    serviceManager: textOf(fact('service_mgr')) ?? 'unknown',
    cpus: Number(fact('processor_vcpus')),
    memoryMb: Number(fact('memtotal_mb')),
  };
}

function dig(value: Value | undefined, path: readonly string[]): Value | undefined {
  return path.reduce((inner: Value | undefined, key) => (isDict(inner) ? inner.get(key) : undefined), value);
}

function textOf(value: Value | undefined): string | undefined {
  return value === undefined || value === null || value === '' ? undefined : str(value);
}
