import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { idOf, type Layout } from './layout.ts';

/** Linux's capabilities, in the order of their bits. */
const CAPABILITIES = `CHOWN DAC_OVERRIDE DAC_READ_SEARCH FOWNER FSETID KILL SETGID SETUID SETPCAP LINUX_IMMUTABLE
  NET_BIND_SERVICE NET_BROADCAST NET_ADMIN NET_RAW IPC_LOCK IPC_OWNER SYS_MODULE SYS_RAWIO SYS_CHROOT SYS_PTRACE SYS_PACCT
  SYS_ADMIN SYS_BOOT SYS_NICE SYS_RESOURCE SYS_TIME SYS_TTY_CONFIG MKNOD LEASE AUDIT_WRITE AUDIT_CONTROL SETFCAP
  MAC_OVERRIDE MAC_ADMIN SYSLOG WAKE_ALARM BLOCK_SUSPEND AUDIT_READ PERFMON BPF CHECKPOINT_RESTORE`.split(/\s+/);

/** With these a node could reboot the machine, change its kernel or set its clock. */
const WITHHELD = ['SYS_BOOT', 'SYS_MODULE', 'SYS_RAWIO', 'SYS_TIME'];

const MOUNTS = [
  { destination: '/proc', type: 'proc', source: 'proc' },
  { destination: '/sys', type: 'sysfs', source: 'sysfs', options: ['ro'] },
  { destination: '/sys/fs/cgroup', type: 'cgroup', source: 'cgroup', options: ['rw'] },
  { destination: '/dev', type: 'tmpfs', source: 'tmpfs', options: ['mode=755'] },
  {
    destination: '/dev/pts',
    type: 'devpts',
    source: 'devpts',
    options: ['newinstance', 'ptmxmode=0666', 'mode=620', 'gid=5'],
  },
  { destination: '/dev/shm', type: 'tmpfs', source: 'shm' },
  { destination: '/run', type: 'tmpfs', source: 'tmpfs', options: ['mode=755'] },
];

export interface Kernel {
  /** The capabilities that this process can hand on, as bits. */
  readonly boundingSet: bigint;
  readonly hasCgroupV2: boolean;
}

export function readKernel(): Kernel {
  const bits = /^CapBnd:\s*(\w+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1];
  return { boundingSet: BigInt(`0x${bits}`), hasCgroupV2: existsSync('/sys/fs/cgroup/cgroup.controllers') };
}

/** runc's config.json for a node. */
export function containerConfig(layout: Layout, name: string, { boundingSet, hasCgroupV2 }: Kernel) {
  const held = CAPABILITIES.filter((each, bit) => (boundingSet >> BigInt(bit)) & 1n && !WITHHELD.includes(each));
  const capabilities = held.map((each) => `CAP_${each}`);
  const volumes = ['containerd', 'kubelet'].map((volume) => ({
    destination: `/var/lib/${volume}`,
    type: 'bind',
    source: join(layout.nodes, name, volume),
    options: ['rbind'],
  }));
  return {
    ociVersion: '1.0.2',
    hostname: name,
    root: { path: 'root' },
    process: {
      args: ['/usr/sbin/lab-init'],
      cwd: '/',
      user: { uid: 0, gid: 0 },
      env: ['container=slipway-lab', 'PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin'],
      capabilities: { bounding: capabilities, effective: capabilities, permitted: capabilities },
    },
    mounts: [...MOUNTS, ...volumes],
    linux: {
      // On v2 only a child of the root is sure to get every controller; on v1 a node stays within its caller's limits.
      cgroupsPath: `${hasCgroupV2 ? '/' : ''}${idOf(layout)}-${name}`,
      // Nothing that a node mounts may show on the machine.
      rootfsPropagation: 'rprivate',
      devices: [{ path: '/dev/kmsg', type: 'c', major: 1, minor: 11, fileMode: 0o444 }],
      resources: { devices: [{ allow: true, access: 'rwm' }] },
      namespaces: ['pid', 'ipc', 'uts', 'mount', 'cgroup', 'network'].map((type) => ({ type })),
    },
  };
}
