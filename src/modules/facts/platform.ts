import { type Facts, type Snapshot, splitAt } from './snapshot.ts';

const PACKAGE_MANAGERS = {
  'apt-get': 'apt',
  dnf5: 'dnf5',
  dnf: 'dnf',
  yum: 'yum',
  zypper: 'zypper',
  pacman: 'pacman',
  apk: 'apk',
};

export function platformFacts(snapshot: Snapshot): Facts {
  const kernel = (name: string) => snapshot.file(`/proc/sys/kernel/${name}`);
  const machine = kernel('arch') || snapshot.section('machine');
  const architecture = /^i[3-6]86$/.test(machine) ? 'i386' : machine;
  return {
    system: kernel('ostype'),
    kernel: kernel('osrelease'),
    kernel_version: kernel('version'),
    machine,
    architecture,
    userspace_architecture: ['x86_64', 'i386'].includes(architecture) ? architecture : undefined,
    userspace_bits: /64|s390x/.test(machine) ? '64' : '32',
    machine_id: snapshot.file('/etc/machine-id') || undefined,
    pkg_mgr: packageManager(snapshot),
    service_mgr: serviceManager(snapshot),
    ...commandLineFacts(snapshot.file('/proc/cmdline')),
  };
}

/** Debian can have dnf as a mere tool, and Fedora apt. */
function packageManager(snapshot: Snapshot): string {
  const found = Object.entries(PACKAGE_MANAGERS).flatMap(([program, name]) => (snapshot.has(program) ? [name] : []));
  return found.find((name) => name !== 'apt' || !snapshot.file('/etc/redhat-release')) ?? 'unknown';
}

function serviceManager(snapshot: Snapshot): string {
  if (snapshot.has('/run/systemd/system')) return 'systemd';
  if (snapshot.has('/run/openrc')) return 'openrc';
  const first = snapshot.file('/proc/1/comm');
  return first === 'init' ? 'sysvinit' : first === '' || first.endsWith('sh') ? 'service' : first;
}

/** Of a repeated argument, `cmdline` keeps the last value and `proc_cmdline` all. */
function commandLineFacts(line: string): Facts {
  const values = new Map<string, (string | true)[]>();
  for (const word of line.match(/(?:[^\s"]|"[^"]*")+/g) ?? []) {
    const [key, value] = splitAt(word, '=');
    values.set(key, [...(values.get(key) ?? []), word.includes('=') ? value : true]);
  }
  return {
    cmdline: Object.fromEntries([...values].map(([key, all]) => [key, all.at(-1)])),
    proc_cmdline: Object.fromEntries([...values].map(([key, all]) => [key, all.length > 1 ? all : all[0]])),
  };
}
