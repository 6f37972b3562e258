import { posix } from 'node:path';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host, Output } from '../../../host/host.ts';
import { assume } from '../../../host/probe.ts';
import { type UserEntry, userEntry } from '../../../host/users.ts';
import { sbin } from '../../sbin.ts';
import { allGroups, findGroup, type GroupEntry, unlistedGroup } from '../groups.ts';
import { DATABASES, option, switchIf } from '../tool.ts';
import { type Defaults, movedHome, newHome, useraddDefaults } from './home.ts';
import { assumeMember, membershipOf } from './membership.ts';
import type { WantedUser } from './parameters.ts';
import { NEW_SHADOW, shadowEntry } from './shadow.ts';

/** userdel removes such a group with its user. */
const isOwnGroup = (user: UserEntry, { name, members }: GroupEntry) =>
  name === user.name && name === user.group && members.every((each) => each === name);

export async function addUser(host: Host, groups: readonly GroupEntry[], wanted: WantedUser): Promise<void> {
  const { name, uid, create_home } = wanted;
  const [{ primary, others = [] }, namesake, defaults] = await Promise.all([
    membershipOf(host, groups, wanted),
    findGroup(host, groups, name),
    host.look(useraddDefaults),
  ]);
  const getsOwnGroup = !primary && !namesake && defaults.USERGROUPS_ENAB === 'yes';
  const group = getsOwnGroup ? { name } : (primary ?? (await findGroup(host, groups, defaults.GROUP ?? '100')));
  const user = newEntry(wanted, defaults, group);
  const options = [
    ...option('-u', uid),
    ...switchIf('-o', wanted.non_unique && uid !== undefined),
    ...option('-g', primary?.name),
    // useradd would refuse to make a second group of the user's name.
    ...switchIf('-N', !primary && namesake !== undefined),
    ...option('-G', others.join() || undefined),
    ...option('-c', wanted.comment),
    ...option('-d', wanted.home),
    ...option('-s', wanted.shell),
    ...option('-Z', wanted.seuser),
    ...switchIf('-r', wanted.system),
    ...(create_home ? ['-m', ...option('-k', wanted.skeleton)] : ['-M']),
    ...option('-K', wanted.umask && `UMASK=0${wanted.umask}`),
  ];
  if (create_home) await ensureDirectory(host, posix.dirname(user.home));
  await host.perform({
    kind: 'system',
    summary: `add the user ${name}${others.length > 0 ? `, in ${others.join(', ')}` : ''}`,
    script: sbin('useradd', ...options, name),
    leaves: [
      { ...assume(userEntry(name), () => user), isPartial: true },
      assume(shadowEntry(name), () => NEW_SHADOW),
      ...(getsOwnGroup ? [{ ...assume(allGroups, (all) => [...all, { name, members: [] }]), isPartial: true }] : []),
      assumeMember(name, others),
    ],
    foreseeFiles: async () => (create_home ? newHome(host, user, wanted, defaults) : []),
    unsettles: DATABASES,
    newUser: user,
  });
}

function newEntry(wanted: WantedUser, defaults: Defaults, group?: Pick<GroupEntry, 'name' | 'gid'>): UserEntry {
  const { name, uid, comment = '', shell = defaults.SHELL ?? '/bin/sh' } = wanted;
  const home = wanted.home ?? posix.join(defaults.HOME ?? '/home', name);
  return { name, uid, gid: group?.gid, group: group?.name ?? name, comment, home, shell };
}

/** Says whether there was anything to change. */
export async function changeUser(host: Host, groups: readonly GroupEntry[], user: UserEntry, wanted: WantedUser) {
  const { name } = user;
  const { primary, others, current } = await membershipOf(host, groups, wanted);
  const differing = <Field extends 'uid' | 'comment' | 'home' | 'shell'>(field: Field) =>
    wanted[field] === user[field] ? undefined : wanted[field];
  const [uid, comment, home, shell] = [differing('uid'), differing('comment'), differing('home'), differing('shell')];
  const isSameGroup = primary?.name === user.group || (primary?.gid !== undefined && primary.gid === user.gid);
  const group = isSameGroup ? undefined : primary;
  const joins = others?.filter((each) => !current.includes(each)) ?? [];
  const quits = others && !wanted.append ? current.filter((each) => !others.includes(each)) : [];
  const moves = home !== undefined && wanted.move_home;
  const changes = [
    ...Object.entries({ uid, comment, home, shell, group: group?.name }).flatMap(([field, value]) =>
      value === undefined ? [] : `${field} ${value}`,
    ),
    ...joins.map((each) => `join ${each}`),
    ...quits.map((each) => `leave ${each}`),
  ];
  if (changes.length === 0) return false;

  const options = [
    ...option('-u', uid),
    ...switchIf('-o', wanted.non_unique && uid !== undefined),
    ...option('-g', group?.name),
    ...(quits.length > 0 ? option('-G', others?.join()) : option('-aG', joins.join() || undefined)),
    ...option('-c', comment),
    ...option('-d', home),
    ...switchIf('-m', moves),
    ...option('-s', shell),
  ];
  const changed: UserEntry = {
    ...user,
    ...(group && { group: group.name, gid: group.gid }),
    uid: uid ?? user.uid,
    comment: comment ?? user.comment,
    home: home ?? user.home,
    shell: shell ?? user.shell,
  };
  if (moves) await ensureDirectory(host, posix.dirname(home));
  await host.perform({
    kind: 'system',
    summary: `change the user ${name}: ${changes.join(', ')}`,
    script: sbin('usermod', ...options, name),
    leaves: [assume(userEntry(name), () => changed), assumeMember(name, joins, quits)],
    foreseeFiles: async () => (moves ? movedHome(host, user.home, home) : []),
    // usermod hands the files in the home to a new primary group.
    unsettles: group ? [...DATABASES, changed.home] : DATABASES,
  });
  return true;
}

export function removeUser(host: Host, user: UserEntry, { remove, force }: WantedUser): Promise<Output> {
  const { name, home } = user;
  const without = (group: GroupEntry) => ({ ...group, members: group.members.filter((each) => each !== name) });
  return host.perform({
    kind: 'system',
    summary: `remove the user ${name}${remove ? `, with ${home}` : ''}`,
    script: sbin('userdel', ...switchIf('-f', force), ...switchIf('-r', remove), name),
    leaves: [
      assume(userEntry(name), () => undefined),
      assume(allGroups, (groups) => groups.filter((group) => !isOwnGroup(user, group)).map(without)),
      assume(unlistedGroup(name), (group) => (group && isOwnGroup(user, group) ? undefined : group)),
    ],
    foreseeFiles: async () => (remove ? [{ kind: 'remove', path: home }] : []),
    unsettles: DATABASES,
  });
}
