import { str } from '../../../template/python/str.ts';
import { type Dict, isDict, type Value } from '../../../template/value.ts';
import { Subnet } from '../subnet.ts';
import { findAddress, type Link } from './address.ts';
import type { Unmet } from './problem.ts';
import type { Survey } from './survey.ts';

/** A host of the cluster, from its variables, its facts and its survey. */
export interface Node extends Survey {
  readonly host: string;
  readonly isControlPlane: boolean;
  /** As the cluster knows it. */
  readonly name: string;
  readonly address?: string;
  /** Why `node_interface` or `node_network` gives it none. */
  readonly addressFault?: Unmet;
  /** Every address of its own. */
  readonly addresses: readonly string[];
  /** The network that its address is on, and that interface's MTU and name. */
  readonly network?: Subnet;
  readonly mtu?: number;
  readonly device?: string;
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
  const usual = loginAddress ?? textOf(fact('default_ipv4', 'address')) ?? addresses[0];
  const links = linksIn(facts);
  const wish = { device: own('node_interface'), network: own('node_network') };
  const found = own('node_address') ?? (wish.device || wish.network ? findAddress(links, wish, usual) : usual);
  const address = typeof found === 'object' ? usual : found;
  const link = links.find((each) => each.address === address);
  return {
    ...survey,
    host,
    isControlPlane,
    name: (own('node_name') ?? textOf(fact('nodename')) ?? host).toLowerCase(),
    address,
    // An offline plan knows no interfaces but the one that it has made up.
    addressFault: typeof found === 'object' && !survey.assumed ? found : undefined,
    addresses,
    network: survey.assumed ? undefined : Subnet.parse(`${address}/${link?.prefix}`),
    mtu: link?.mtu,
    device: link?.device,
    chosenPodSubnet: own('node_pod_subnet'),
    machine: textOf(fact('architecture')) ?? 'unknown',
    family: textOf(fact('os_family')) ?? 'unknown',
    serviceManager: textOf(fact('service_mgr')) ?? 'unknown',
    cpus: Number(fact('processor_vcpus')),
    memoryMb: Number(fact('memtotal_mb')),
  };
}

function linksIn(facts: Value | undefined): Link[] {
  const devices = [dig(facts, ['interfaces']) ?? []].flat().map(str);
  return devices.flatMap((device) => {
    const field = (name: string) => dig(facts, [device.replaceAll('-', '_'), name]);
    const mtu = Number(field('mtu')) || undefined;
    return [field('ipv4'), field('ipv4_secondaries')].flat().flatMap((ipv4) => {
      const address = textOf(dig(ipv4, ['address']));
      return address ? [{ device, address, prefix: textOf(dig(ipv4, ['prefix'])), mtu }] : [];
    });
  });
}

function dig(value: Value | undefined, path: readonly string[]): Value | undefined {
  return path.reduce((inner: Value | undefined, key) => (isDict(inner) ? inner.get(key) : undefined), value);
}

function textOf(value: Value | undefined): string | undefined {
  return value === undefined || value === null || value === '' ? undefined : str(value);
}
