import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { type UserEntry, userEntry } from '../../../host/users.ts';
import { defineModule } from '../../module.ts';
import { allGroups } from '../groups.ts';
import { addUser, changeUser, removeUser } from './account.ts';
import { makeHome, useraddDefaults } from './home.ts';
import { userParameters, type WantedUser } from './parameters.ts';
import { ensureShadow, isHash } from './shadow.ts';
import { ensureSshKey } from './ssh-key.ts';

export const user = defineModule({
  name: 'user',
  summary: 'Makes, changes or removes a user.',
  aliases: { user: 'name', createhome: 'create_home' },
  secrets: ['password', 'ssh_key_passphrase'],
  parameters: userParameters,

  async run(wanted, { host, warn }) {
    const { name, state, password, system, create_home, append, move_home } = wanted;
    const [before, groups] = await Promise.all([host.look(userEntry(name)), host.look(allGroups)]);
    if (state === 'absent') {
      if (!before) return { name, state };
      const { stderr } = await removeUser(host, before, wanted);
      const remarks = stderr && { stderr, stderr_lines: stderr.trimEnd().split('\n') };
      return { name, state, force: wanted.force, remove: wanted.remove, ...remarks };
    }
    if (password !== undefined && !isHash(password)) {
      warn(`The password of ${name} is not a hash, so nobody can log in with it. Use the filter password_hash.`);
    }

    if (!before) await addUser(host, groups, wanted);
    const isUnchanged = before && !(await changeUser(host, groups, before, wanted));
    const entry = isUnchanged ? before : await host.look(userEntry(name));
    if (!entry) throw new SlipwayError(`The user ${name} was made, but the host does not find it`);
    await Promise.all([ensureShadow(host, wanted, !before), before && create_home && ensureHome(host, entry, wanted)]);
    const { uid, gid, comment, home, shell } = entry;
    return {
      ...{ name, state, uid, group: gid, comment, home, shell, groups: wanted.groups?.join() },
      ...(before ? { append, move_home } : { system, create_home }),
      ...(password !== undefined && { password: 'NOT_LOGGING_PASSWORD' }),
      ...(wanted.generate_ssh_key && (await ensureSshKey(host, entry, wanted))),
    };
  },
});

async function ensureHome(host: Host, entry: UserEntry, wanted: WantedUser): Promise<void> {
  if (await host.stat(entry.home)) return;
  await ensureDirectory(host, posix.dirname(entry.home));
  await host.perform(makeHome(host, entry, wanted, await host.look(useraddDefaults)));
}
