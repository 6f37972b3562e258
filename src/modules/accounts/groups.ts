import { sh } from '../../base/shell-words.ts';
import { usersOf } from '../../host/bare/machine.ts';
import { succeeded } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';

export interface GroupEntry {
  readonly name: string;
  /** Absent while a plan has yet to make the group. */
  readonly gid?: number;
  readonly members: readonly string[];
}

const FRESH_GROUPS = {
  Debian: { adm: 4, sudo: 27, users: 100, nogroup: 65534 },
  RedHat: { adm: 4, wheel: 10, users: 100, nobody: 65534 },
};

export const allGroups: Probe<readonly GroupEntry[]> = {
  script: 'exec getent group',
  parse: (output) => parseGroups(succeeded(output, 'list the groups')),
  onBare: (bare) => [
    ...usersOf(bare).map(({ name, gid }) => ({ name, gid, members: [] })),
    ...Object.entries(FRESH_GROUPS[bare.system.family]).map(([name, gid]) => ({ name, gid, members: [] })),
  ],
};

function parseGroups(text: string): GroupEntry[] {
  return (text.match(/.+/g) ?? []).map((line) => {
    const [name = '', , gid, members = ''] = line.split(':');
    return { name, gid: Number(gid), members: members.split(',').filter(Boolean) };
  });
}

/** A directory service answers for groups that it does not list. */
export function unlistedGroup(key: string): Probe<GroupEntry | undefined> {
  return {
    script: sh`exec getent group -- ${key}`,
    parse: ({ stdout }) => parseGroups(stdout)[0],
    onBare: () => undefined,
  };
}

/** @param key A name or an id. */
export async function findGroup(host: Host, listed: readonly GroupEntry[], key: string) {
  return listed.find(({ name, gid }) => name === key || String(gid) === key) ?? host.look(unlistedGroup(key));
}
