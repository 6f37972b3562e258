import { type Facts, fields, type Snapshot } from './snapshot.ts';

/** Ansible's name and family for each ID of os-release. */
const DISTRIBUTIONS: Record<string, readonly [name: string, family: string]> = {
  debian: ['Debian', 'Debian'],
  raspbian: ['Debian', 'Debian'],
  ubuntu: ['Ubuntu', 'Debian'],
  linuxmint: ['Linux Mint', 'Debian'],
  pop: ['Pop!_OS', 'Debian'],
  kali: ['Kali', 'Debian'],
  rhel: ['RedHat', 'RedHat'],
  centos: ['CentOS', 'RedHat'],
  rocky: ['Rocky', 'RedHat'],
  almalinux: ['AlmaLinux', 'RedHat'],
  ol: ['OracleLinux', 'RedHat'],
  fedora: ['Fedora', 'RedHat'],
  amzn: ['Amazon', 'RedHat'],
  openeuler: ['openEuler', 'RedHat'],
  sles: ['SLES', 'Suse'],
  suse: ['SUSE', 'Suse'],
  'opensuse-leap': ['openSUSE Leap', 'Suse'],
  'opensuse-tumbleweed': ['openSUSE Tumbleweed', 'Suse'],
  arch: ['Archlinux', 'Archlinux'],
  archarm: ['Archlinux', 'Archlinux'],
  alpine: ['Alpine', 'Alpine'],
};

type Release = ReturnType<typeof fields>;

const osRelease = (snapshot: Snapshot) =>
  fields(snapshot.file('/etc/os-release') || snapshot.file('/usr/lib/os-release'), '=');
const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

export function distributionFacts(snapshot: Snapshot): Facts {
  const release = osRelease(snapshot);
  const id = release.ID?.toLowerCase() ?? '';
  const name = DISTRIBUTIONS[id]?.[0] ?? (capitalized(id) || 'OtherLinux');
  const relatives = [id, ...(release.ID_LIKE?.split(' ') ?? [])];
  const family = relatives.map((each) => DISTRIBUTIONS[each]?.[1]).find(Boolean) ?? name;
  const version = versionOf(name, release, snapshot);
  const [major, minor] = version.split('.');
  return {
    distribution: name,
    distribution_version: version,
    distribution_major_version: major,
    distribution_minor_version: name === 'Amazon' ? (minor ?? 'NA') : name === 'Debian' ? minor : undefined,
    distribution_release: family === 'Suse' ? (minor ?? '0') : codenameOf(name, release),
    os_family: family,
  };
}

/** Debian and CentOS keep their minor version out of os-release. */
function versionOf(name: string, release: Release, snapshot: Snapshot): string {
  const file = { Debian: '/etc/debian_version', CentOS: '/etc/redhat-release' }[name];
  return (file && /\d+\.\d+/.exec(snapshot.file(file))?.[0]) || release.VERSION_ID || 'NA';
}

function codenameOf(name: string, release: Release): string {
  if (release.NAME === 'CentOS Stream') return 'Stream';
  if (name === 'Fedora') return '';
  return release.VERSION_CODENAME || /\((.+)\)/.exec(release.VERSION ?? '')?.[1] || 'NA';
}

/** Where there is no /etc/lsb-release, `lsb_release` answers from os-release. */
export function lsbFacts(snapshot: Snapshot): Facts {
  const file = fields(snapshot.file('/etc/lsb-release'), '=');
  if (!file.DISTRIB_ID && !snapshot.has('lsb_release')) return { lsb: {} };
  const os = osRelease(snapshot);
  const release = file.DISTRIB_RELEASE ?? os.VERSION_ID ?? 'n/a';
  return {
    lsb: {
      id: file.DISTRIB_ID ?? capitalized(os.ID ?? ''),
      description: file.DISTRIB_DESCRIPTION ?? os.PRETTY_NAME,
      codename: file.DISTRIB_CODENAME ?? os.VERSION_CODENAME ?? 'n/a',
      release,
      major_release: release.split('.')[0],
    },
  };
}
