import { InputError } from '../../base/errors.ts';
import type { System } from './machine.ts';

interface Distribution extends Pick<System, 'family' | 'id'> {
  /** The first is taken where no version is stated. */
  readonly releases: readonly (readonly [version: string, glibc?: string, codename?: string])[];
}

const enterprise = (id: string): Distribution => ({
  family: 'RedHat',
  id,
  releases: [
    ['9', '2.34'],
    ['8', '2.28'],
    ['10', '2.39'],
  ],
});

/** By the names that `ansible_distribution` has. */
const DISTRIBUTIONS: Readonly<Record<string, Distribution>> = {
  Ubuntu: {
    family: 'Debian',
    id: 'ubuntu',
    releases: [
      ['24.04', '2.39', 'noble'],
      ['22.04', '2.35', 'jammy'],
      ['20.04', '2.31', 'focal'],
    ],
  },
  Debian: {
    family: 'Debian',
    id: 'debian',
    releases: [
      ['12', '2.36', 'bookworm'],
      ['13', '2.41', 'trixie'],
      ['11', '2.31', 'bullseye'],
    ],
  },
  Rocky: enterprise('rocky'),
  AlmaLinux: enterprise('almalinux'),
  RedHat: enterprise('rhel'),
  CentOS: enterprise('centos'),
  OracleLinux: enterprise('ol'),
  Amazon: { family: 'RedHat', id: 'amzn', releases: [['2023', '2.34']] },
  Fedora: { family: 'RedHat', id: 'fedora', releases: [['42', '2.41']] },
};

/** Fills in what the stated facts leave open. */
export function systemOf(stated: (fact: string) => string | undefined): System {
  const name = stated('distribution') ?? (stated('os_family') === 'RedHat' ? 'Rocky' : 'Ubuntu');
  const { id = name.toLowerCase(), releases = [], family: usual } = DISTRIBUTIONS[name] ?? {};
  const family = stated('os_family') ?? usual;
  if (family !== 'Debian' && family !== 'RedHat') {
    throw new InputError(`An offline plan does not know what a bare ${family ?? name} host has`, {
      mend: 'Set ansible_os_family to Debian or RedHat, or plan without --offline.',
    });
  }
  const wanted = stated('distribution_version') ?? stated('distribution_major_version');
  const majorOf = (version: string) => version.split('.')[0];
  const release = wanted
    ? releases.find(([version]) => majorOf(version) === majorOf(wanted))
    : (releases.find(([, , codename]) => codename && codename === stated('distribution_release')) ?? releases[0]);
  // A release that is not listed is most likely a later one.
  const [listed = 'NA', glibc = releases[0]?.[1], codename] = release ?? [];
  return {
    family,
    id,
    version: stated('distribution_version') ?? (release ? listed : (wanted ?? listed)),
    glibc,
    codename,
  };
}
