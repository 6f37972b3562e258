import { InputError } from '../../base/errors.ts';
import type { Action } from '../../host/change.ts';
import { assume } from '../../host/probe.ts';
import { defineModule, type ParametersOf } from '../module.ts';
import { sbin } from '../sbin.ts';
import { choice, flag, integer } from '../types.ts';
import { allGroups, findGroup, unlistedGroup } from './groups.ts';
import { accountName, DATABASES, option, switchIf } from './tool.ts';

const parameters = () => ({
  name: accountName().describe('The group.'),
  state: choice('present', 'absent').default('present').describe('Whether it exists.'),
  gid: integer().optional().describe('Its id.'),
  system: flag().default(false).describe('Give a new group an id from the range for system accounts.'),
  non_unique: flag().default(false).describe('Allow a `gid` that another group has.'),
  force: flag().default(false).describe("Remove it even if it is a user's primary group."),
});

type Wanted = ParametersOf<typeof parameters>;

export const group = defineModule({
  name: 'group',
  summary: 'Makes, changes or removes a group.',
  parameters,

  async run(wanted, { host }) {
    const { name, state, gid, system } = wanted;
    if (wanted.non_unique && gid === undefined) throw new InputError("The parameter 'non_unique' of group needs 'gid'");
    const find = async () => findGroup(host, await host.look(allGroups), name);
    const current = await find();
    if (state === 'absent') {
      if (current) await host.perform(removeGroup(wanted));
      return { name, state };
    }
    if (current && (gid === undefined || gid === current.gid)) return { name, state, system, gid: current.gid };
    await host.perform(current ? renumberGroup(wanted) : addGroup(wanted));
    return { name, state, system, gid: (await find())?.gid };
  },
});

const idOptions = ({ gid, non_unique }: Wanted) => [...option('-g', gid), ...switchIf('-o', non_unique)];

function addGroup(wanted: Wanted): Action {
  const { name, gid, system } = wanted;
  return {
    kind: 'system',
    summary: `add the group ${name}`,
    script: sbin('groupadd', ...idOptions(wanted), ...switchIf('-r', system), name),
    leaves: [
      { ...assume(allGroups, (groups) => [...groups, { name, gid, members: [] }]), isPartial: gid === undefined },
    ],
    unsettles: DATABASES,
  };
}

function renumberGroup(wanted: Wanted): Action {
  const { name, gid } = wanted;
  return {
    kind: 'system',
    summary: `give the group ${name} the id ${gid}`,
    script: sbin('groupmod', ...idOptions(wanted), name),
    leaves: [assume(allGroups, (groups) => groups.map((each) => (each.name === name ? { ...each, gid } : each)))],
    unsettles: DATABASES,
  };
}

function removeGroup({ name, force }: Wanted): Action {
  return {
    kind: 'system',
    summary: `remove the group ${name}`,
    script: sbin('groupdel', ...switchIf('-f', force), name),
    leaves: [
      assume(allGroups, (groups) => groups.filter((each) => each.name !== name)),
      assume(unlistedGroup(name), () => undefined),
    ],
    unsettles: DATABASES,
  };
}
