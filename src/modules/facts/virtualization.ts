import type { Facts, Snapshot } from './snapshot.ts';

/** How each hypervisor shows in the machine's vendor and product. The first match counts. */
const HYPERVISORS: readonly [RegExp, string][] = [
  [/OpenStack/, 'openstack'],
  [/oVirt/, 'oVirt'],
  [/VMware/, 'VMware'],
  [/innotek|VirtualBox/, 'virtualbox'],
  [/Xen|HVM domU/, 'xen'],
  [/Microsoft Corporation Virtual Machine/, 'VirtualPC'],
  [/Parallels/, 'parallels'],
  [/KVM|QEMU|Bochs|Amazon EC2|Google|DigitalOcean|Hetzner|Linode|Nutanix|Alibaba|Scaleway|Vultr/, 'kvm'],
];

export function virtualizationFacts(snapshot: Snapshot): Facts {
  const container = containerOf(snapshot);
  const guest = [...new Set([container, container && 'container', hypervisorOf(snapshot)])].filter(Boolean);
  const host = /^kvm /m.test(snapshot.file('/proc/modules')) ? ['kvm'] : [];
  return {
    virtualization_type: guest[0] ?? host[0] ?? 'NA',
    virtualization_role: guest.length > 0 ? 'guest' : host.length > 0 ? 'host' : 'NA',
    virtualization_tech_guest: guest,
    virtualization_tech_host: host,
  };
}

function containerOf(snapshot: Snapshot): string | undefined {
  const manager = snapshot.file('/run/systemd/container');
  if (['lxc', 'docker', 'podman'].includes(manager)) return manager;
  if (snapshot.has('/.dockerenv')) return 'docker';
  if (snapshot.has('/run/.containerenv')) return 'podman';
  return manager ? 'container' : undefined;
}

function hypervisorOf(snapshot: Snapshot): string | undefined {
  const machine = ['sys_vendor', 'product_name'].map((name) => snapshot.file(`/sys/class/dmi/id/${name}`)).join(' ');
  return HYPERVISORS.find(([sign]) => sign.test(machine))?.[1] ?? (snapshot.has('/proc/xen') ? 'xen' : undefined);
}
