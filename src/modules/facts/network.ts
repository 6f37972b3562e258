import { type Address, defaultIpv4, describeIpv4, ipv4Addresses } from './ipv4.ts';
import { defaultIpv6, ipv6Addresses } from './ipv6.ts';
import { type Facts, fields, type Snapshot } from './snapshot.ts';

const HARDWARE_TYPES: Record<string, string> = {
  1: 'ether',
  32: 'infiniband',
  512: 'ppp',
  772: 'loopback',
  65534: 'tunnel',
};
const DEVICE_TYPES: Record<string, string> = { bridge: 'bridge', bond: 'bonding' };
const PROMISCUOUS = 0x100;

export function networkFacts(snapshot: Snapshot): Facts {
  const interfaces = [...snapshot.files.keys()].flatMap(
    (path) => /^\/sys\/class\/net\/(.+)\/mtu$/.exec(path)?.[1] ?? [],
  );
  const ipv4 = ipv4Addresses(snapshot);
  const ipv6 = ipv6Addresses(snapshot);
  const described = interfaces.map((device) => {
    const [primary, ...others] = ipv4.filter((each) => each.device === device).map(describeIpv4);
    const own = ipv6
      .filter((each) => each.device === device)
      .map(({ address, prefix, scope }) => ({ address, prefix, scope }));
    return [
      device,
      { ...deviceFacts(snapshot, device), ipv4: primary, ipv4_secondaries: ifAny(others), ipv6: ifAny(own) },
    ];
  });
  return {
    ...Object.fromEntries(described),
    interfaces,
    all_ipv4_addresses: ipv4.map(({ address }) => address).filter((address) => !address.startsWith('127.')),
    all_ipv6_addresses: ipv6.map(({ address }) => address).filter((address) => address !== '::1'),
    default_ipv4: defaultIpv4Facts(snapshot, ipv4),
    default_ipv6: defaultIpv6Facts(snapshot),
  };
}

const ifAny = <Item>(items: Item[]) => (items.length > 0 ? items : undefined);

function defaultIpv4Facts(snapshot: Snapshot, addresses: Address[]): Facts {
  const route = defaultIpv4(snapshot, addresses);
  if (!route?.device) return {};
  const { device, gateway, source } = route;
  return { interface: device, alias: device, gateway, ...describeIpv4(source), ...linkFacts(snapshot, device) };
}

function defaultIpv6Facts(snapshot: Snapshot): Facts {
  const { device, ...route } = defaultIpv6(snapshot) ?? {};
  return device ? { interface: device, ...route, ...linkFacts(snapshot, device) } : {};
}

function deviceFacts(snapshot: Snapshot, device: string): Facts {
  const read = (name: string) => snapshot.file(`/sys/class/net/${device}/${name}`);
  return {
    device,
    active: read('operstate') !== 'down',
    promisc: (Number(read('flags')) & PROMISCUOUS) !== 0,
    speed: read('speed') ? Number(read('speed')) : undefined,
    ...linkFacts(snapshot, device),
  };
}

function linkFacts(snapshot: Snapshot, device: string): Facts {
  const read = (name: string) => snapshot.file(`/sys/class/net/${device}/${name}`);
  return {
    macaddress: /[^0:]/.test(read('address')) ? read('address') : undefined,
    mtu: Number(read('mtu')),
    type: DEVICE_TYPES[fields(read('uevent'), '=').DEVTYPE ?? ''] ?? HARDWARE_TYPES[read('type')] ?? 'unknown',
  };
}
