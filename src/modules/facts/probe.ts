import { quote } from '../../base/shell-words.ts';
import { succeeded } from '../../host/errors.ts';
import type { Probe } from '../../host/probe.ts';
import { bareSnapshot } from './bare.ts';
import { DEVICE_FILES } from './devices.ts';
import { DMI_FILES } from './hardware.ts';
import { parseSnapshot, type Snapshot } from './snapshot.ts';

export const DEFAULT_FACT_PATH = '/etc/ansible/facts.d';
export const DEFAULT_TIMEOUT = 10;

const DNS_TIMEOUT = 2;

const under = (directory: string, names: string) => names.split(' ').map((name) => `${directory}/${name}`);

const FILES = [
  ...under('/etc', 'os-release lsb-release debian_version redhat-release machine-id hosts resolv.conf passwd'),
  ...under('/etc', 'selinux/config ssh/ssh_host_*_key.pub'),
  ...under('/proc', 'cpuinfo meminfo cmdline uptime loadavg mounts modules self/status 1/comm sys/crypto/fips_enabled'),
  ...under('/proc/sys/kernel', 'ostype osrelease version hostname arch'),
  ...under('/proc/net', 'route ipv6_route if_inet6'),
  ...under('/sys/class/net/*', 'address mtu operstate type flags speed uevent'),
  ...under('/sys/class/dmi/id', Object.values(DMI_FILES).join(' ')),
  ...under('/sys/fs/selinux', 'enforce policyvers'),
  ...DEVICE_FILES,
  '/usr/lib/os-release',
  '/run/systemd/container',
];

const PATHS = '/run/systemd/system /run/openrc /sys/kernel/security/apparmor /.dockerenv /run/.containerenv /proc/xen';
const PROGRAMS = 'apt-get dnf5 dnf yum zypper pacman apk lsb_release';

// One grep reads every file: a shell's `read` takes a byte at a time, which is slow, and wrong under /proc/sys.
const READ_HOST = String.raw`
section() { printf '\036%s\n' "$1"; }
has() { command -v "$1" >/dev/null; }
section env; env -0
section date; LC_ALL=C date '+%s %N %z %Z %W'
section machine; [ -e /proc/sys/kernel/arch ] || uname -m
section python
for python in /usr/bin/python3 /usr/libexec/platform-python /usr/local/bin/python3 /usr/bin/python; do
  [ -x $python ] && { echo $python; $python -V 2>&1; break; }
done
user_path=$PATH; PATH=$PATH:/usr/sbin:/sbin
section present
for path in ${PATHS}; do [ -e $path ] && echo $path; done
for program in ${PROGRAMS}; do has $program && echo $program; done
if has ip; then
  section addresses; ip -o -4 addr
  section route; ip -4 route get 8.8.8.8
else
  trie=/proc/net/fib_trie
fi
section files; LC_ALL=C grep -asH '' ${FILES.join(' ')} $trie
PATH=$user_path`;

const ASK_DNS = String.raw`
section reverse
name=$(cat /proc/sys/kernel/hostname)
if ! grep -qsiE "^[^#]*[[:space:]]$name([[:space:]]|\$)" /etc/hosts; then
  set -- $(timeout ${DNS_TIMEOUT} getent ahosts "$name")
  [ -z "$1" ] || timeout ${DNS_TIMEOUT} getent hosts "$1"
fi`;

const measureMounts = (timeout: number) => `
section sizes
set --
while read -r device mount _; do
  case $device in /*|*:/*) set -- "$@" "$mount"; esac
done </proc/mounts
[ $# = 0 ] || timeout -s KILL ${timeout} stat -f -c '%S %b %a %c %d %n' -- "$@"`;

const readLocalFacts = (directory: string) => `
for file in ${quote(directory)}/*.fact; do
  [ -f "$file" ] || continue
  section "local/\${file##*/}"
  if [ -x "$file" ]; then "$file" </dev/null; else cat "$file"; fi
done`;

/** Everything that facts are made from, in one round trip. What a host lacks is left out. */
export function snapshotProbe(factPath = DEFAULT_FACT_PATH, timeout = DEFAULT_TIMEOUT): Probe<Snapshot> {
  return {
    script: [READ_HOST, ASK_DNS, measureMounts(timeout), readLocalFacts(factPath), '\nexit 0'].join(''),
    parse: (output) => parseSnapshot(succeeded(output, 'gather facts')),
    onBare: bareSnapshot,
  };
}
