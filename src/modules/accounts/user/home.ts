import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import type { Action, Attributes, FileChange } from '../../../host/change.ts';
import type { Host } from '../../../host/host.ts';
import { formatMode } from '../../../host/mode.ts';
import type { Probe } from '../../../host/probe.ts';
import { NO_DIGEST } from '../../../host/source.ts';
import type { UserEntry } from '../../../host/users.ts';
import type { WantedUser } from './parameters.ts';

/** The settings that useradd goes by, such as HOME, SHELL, SKEL and UMASK. */
export type Defaults = Readonly<Record<string, string | undefined>>;

export const useraddDefaults: Probe<Defaults> = {
  script: 'cat /etc/login.defs /etc/default/useradd',
  parse: ({ stdout }) =>
    Object.fromEntries([...stdout.matchAll(/^([A-Z_]+)[= \t]+"?([^"\s]*)/gm)].map(([, name, value]) => [name, value])),
  onBare: ({ system }) => ({
    USERGROUPS_ENAB: 'yes',
    ...(system.family === 'RedHat' && { SHELL: '/bin/bash', HOME_MODE: '0700' }),
    ...(system.id === 'ubuntu' && { HOME_MODE: '0750' }),
  }),
};

const skeletonOf = (wanted: WantedUser, defaults: Defaults) => wanted.skeleton ?? defaults.SKEL ?? '/etc/skel';

function homeMode({ umask }: WantedUser, { HOME_MODE, UMASK = '022' }: Defaults): number {
  return HOME_MODE ? Number.parseInt(HOME_MODE, 8) : 0o777 & ~Number.parseInt(umask ?? UMASK, 8);
}

/** The files of a new home directory. One that is there already is left as it is. */
export async function newHome(host: Host, user: UserEntry, wanted: WantedUser, defaults: Defaults) {
  if (await host.stat(user.home)) return [];
  const owners = { owner: user.name, group: user.group };
  const home: FileChange = { kind: 'directory', path: user.home, mode: homeMode(wanted, defaults), ...owners };
  return [home, ...(await copiesOf(host, skeletonOf(wanted, defaults), user.home, owners))];
}

export async function movedHome(host: Host, from: string, to: string): Promise<FileChange[]> {
  const old = await host.stat(from);
  if (!old) return [];
  const { mode, owner, group } = old;
  const copies = await copiesOf(host, from, to);
  return [{ kind: 'directory', path: to, mode, owner, group }, ...copies, { kind: 'remove', path: from }];
}

async function copiesOf(host: Host, from: string, to: string, owners: Attributes = {}): Promise<FileChange[]> {
  const copy = async (original: string): Promise<FileChange[]> => {
    const path = posix.join(to, posix.relative(from, original));
    const info = await host.stat(original);
    if (info?.type === 'link') return [{ kind: 'link', path, target: (await host.readLink(original)) ?? '' }];
    const copied = { path, mode: info?.mode, owner: info?.owner, group: info?.group, ...owners };
    if (info?.type === 'directory') return [{ kind: 'directory', ...copied }];
    const source = { kind: 'remote', path: original, sha256: NO_DIGEST } as const;
    return info?.type === 'file' ? [{ kind: 'write', source, ...copied }] : [];
  };
  return (await Promise.all((await host.list(from, { recursive: true })).map(copy))).flat();
}

/** For a user who exists; no account tool does this. */
export function makeHome(host: Host, user: UserEntry, wanted: WantedUser, defaults: Defaults): Action {
  const skeleton = skeletonOf(wanted, defaults);
  const steps = [
    sh`mkdir -m 700 -- ${user.home}`,
    sh`{ [ ! -d ${skeleton} ] || cp -RPp -- ${`${skeleton}/.`} ${user.home}; }`,
    sh`chmod -- ${formatMode(homeMode(wanted, defaults))} ${user.home}`,
    sh`chown -hR -- ${`${user.name}:${user.group}`} ${user.home}`,
  ];
  return {
    kind: 'system',
    summary: `make the home directory ${user.home}`,
    script: steps.join(' && '),
    foreseeFiles: () => newHome(host, user, wanted, defaults),
  };
}
