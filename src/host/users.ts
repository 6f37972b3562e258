import { sh } from '../base/shell-words.ts';
import { usersOf } from './bare/machine.ts';
import type { Probe } from './probe.ts';

/** Stands for the id of a user or group that a plan has yet to make. */
export const NO_ID = -1;

/** A user of a host. One whom a plan has yet to make has only the ids that were asked for. */
export interface UserEntry {
  readonly name: string;
  readonly uid?: number;
  readonly gid?: number;
  /** The primary group's name, or its id where it has none. */
  readonly group: string;
  readonly comment: string;
  readonly home: string;
  readonly shell: string;
}

export function userEntry(name: string): Probe<UserEntry | undefined> {
  return {
    script: sh`getent passwd -- ${name} && id -gn -- ${name}`,
    isPublic: true,
    parse({ stdout }) {
      const [line = '', group] = stdout.split('\n');
      const [found, , uid, gid = '', comment = '', home = '', shell = ''] = line.split(':');
      // getent would take a name of digits for a uid.
      if (found?.toLowerCase() !== name.toLowerCase()) return undefined;
      return { name, uid: Number(uid), gid: Number(gid), group: group || gid, comment, home, shell };
    },
    onBare(bare) {
      const user = usersOf(bare).find((each) => each.name === name);
      return user && { ...user, group: name, comment: '', shell: '/bin/bash' };
    },
  };
}
