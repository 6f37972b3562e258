import { SlipwayError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import { type Assumption, assume } from '../../../host/probe.ts';
import { allGroups, findGroup, type GroupEntry } from '../groups.ts';
import type { WantedUser } from './parameters.ts';

/** The groups that a task names, as the host has them. */
export interface Membership {
  readonly primary?: GroupEntry;
  readonly others?: readonly string[];
  /** Those that list the user now. */
  readonly current: readonly string[];
}

export async function membershipOf(host: Host, listed: readonly GroupEntry[], wanted: WantedUser): Promise<Membership> {
  const find = async (key: string) => {
    const found = await findGroup(host, listed, key);
    if (found) return found;
    throw new SlipwayError(`Group ${key} does not exist`, { mend: 'Make it first, with the group module.' });
  };
  const keys = wanted.groups?.flatMap((each) => each.split(',')).map((each) => each.trim());
  const others = keys && (await Promise.all(keys.filter(Boolean).map(find)));
  const joined = [...listed, ...(others ?? [])].filter(({ members }) => members.includes(wanted.name));
  return {
    primary: wanted.group ? await find(wanted.group) : undefined,
    others: others && namesOf(others),
    current: namesOf(joined),
  };
}

const namesOf = (groups: readonly GroupEntry[]) => [...new Set(groups.map(({ name }) => name))];

export function assumeMember(user: string, joins: readonly string[], leaves: readonly string[] = []): Assumption {
  return assume(allGroups, (groups) =>
    groups.map((group) => {
      const rest = group.members.filter((each) => each !== user);
      if (joins.includes(group.name)) return { ...group, members: [...rest, user] };
      return leaves.includes(group.name) ? { ...group, members: rest } : group;
    }),
  );
}
