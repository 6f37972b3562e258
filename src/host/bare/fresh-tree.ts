import { posix } from 'node:path';
import type { FileInfo } from '../host.ts';
import { type Machine, type System, type User, userNamed, usersOf } from './machine.ts';

export interface Entry {
  readonly info: FileInfo;
  readonly target?: string;
  /** Absent where the text differs from one installation to the next. */
  text?(machine: Machine): string;
}

const words = (text: string) => text.trim().split(/\s+/);

const DIRECTORIES = {
  both: words(`/boot /dev /etc/default /etc/modprobe.d /etc/modules-load.d /etc/profile.d /etc/security/limits.d
    /etc/ssh/sshd_config.d /etc/sudoers.d /etc/sysctl.d /etc/systemd/system /etc/udev/rules.d /etc/cron.d
    /etc/logrotate.d /home /media /mnt /opt /proc /run/systemd/system /srv /sys /usr/bin /usr/sbin
    /usr/lib/systemd/system /usr/share /usr/src /usr/local/bin /usr/local/etc /usr/local/lib /usr/local/sbin
    /usr/local/share /usr/local/src /var/cache /var/lib /var/log /var/spool`),
  Debian: words(`/etc/apt/apt.conf.d /etc/apt/keyrings /etc/apt/preferences.d /etc/apt/sources.list.d
    /etc/apt/trusted.gpg.d /usr/share/keyrings /var/lib/apt/lists`),
  RedHat: words('/etc/pki/rpm-gpg /etc/sysconfig /etc/yum.repos.d'),
};

/** They are there, and only the host knows what is in them. */
const UNREAD = {
  both: words(`/etc/default/grub /etc/environment /etc/group /etc/login.defs /etc/machine-id /etc/nsswitch.conf
    /etc/passwd /etc/profile /etc/resolv.conf /etc/security/limits.conf /etc/shadow /etc/ssh/ssh_config
    /etc/skel/.bashrc /etc/skel/.profile /etc/ssh/sshd_config /etc/sudoers /etc/systemd/journald.conf /etc/systemd/system.conf`),
  Debian: words('/etc/apt/sources.list /etc/bash.bashrc /etc/debian_version'),
  RedHat: words('/etc/bashrc /etc/dnf/dnf.conf /etc/redhat-release /etc/selinux/config'),
};

const PROGRAMS = [
  ...words('bash cat env grep mount python3 sed sh su sudo systemctl tar').map((name) => `/usr/bin/${name}`),
  ...words('ip modprobe sshd swapoff sysctl').map((name) => `/usr/sbin/${name}`),
];
const LINKS = { '/bin': '/usr/bin', '/sbin': '/usr/sbin', '/lib': '/usr/lib', '/var/run': '/run' };

export const FRESH_TEXTS: Readonly<Record<string, (machine: Machine) => string>> = {
  '/etc/fstab': () => 'LABEL=root / ext4 defaults 0 1\n',
  '/etc/hostname': ({ hostname }) => `${hostname}\n`,
  '/etc/hosts': ({ hostname }) => `127.0.0.1 localhost\n127.0.1.1 ${hostname}\n`,
  '/etc/os-release': ({ system }) => osRelease(system),
  '/etc/sysctl.conf': () => '',
};

function osRelease({ id, family, version, codename = '' }: System): string {
  const like = family === 'Debian' ? 'debian' : 'rhel';
  return `ID=${id}\nID_LIKE=${like}\nVERSION_ID="${version}"\nVERSION_CODENAME=${codename}\n`;
}

const trees = new Map<string, ReadonlyMap<string, Entry>>();

/** The files of a fresh system by their paths. Machines of one family with one login user share them. */
export function freshTree(machine: Machine): ReadonlyMap<string, Entry> {
  const key = `${machine.system.family} ${machine.login.name}`;
  const tree = trees.get(key) ?? grow(machine.system.family, usersOf(machine));
  trees.set(key, tree);
  return tree;
}

function grow(family: System['family'], users: readonly User[]): Map<string, Entry> {
  const tree = new Map<string, Entry>();
  const add = (path: string, type: FileInfo['type'], mode: number, parts = {}, user = userNamed('root')) => {
    const parent = posix.dirname(path);
    if (parent !== path && !tree.has(parent)) add(parent, 'directory', 0o755);
    const owners = { uid: user.uid, gid: user.gid, owner: user.name, group: user.name };
    const place = { inode: tree.size + 1, device: 1, links: 1 };
    tree.set(path, { info: { type, mode, ...owners, ...place, size: 0, mtime: 0, atime: 0, ctime: 0 }, ...parts });
  };
  for (const path of [...DIRECTORIES.both, ...DIRECTORIES[family]]) add(path, 'directory', 0o755);
  for (const path of ['/tmp', '/var/tmp']) add(path, 'directory', 0o1777);
  for (const path of [...UNREAD.both, ...UNREAD[family]]) add(path, 'file', 0o644);
  for (const path of PROGRAMS) add(path, 'file', 0o755);
  for (const [path, text] of Object.entries(FRESH_TEXTS)) add(path, 'file', 0o644, { text });
  for (const [path, target] of Object.entries(LINKS)) add(path, 'link', 0o777, { target });
  for (const user of users) {
    add(user.home, 'directory', 0o700, {}, user);
    add(`${user.home}/.bashrc`, 'file', 0o644, {}, user);
  }
  return tree;
}
