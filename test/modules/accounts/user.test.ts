import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { userEntry } from '../../../src/host/users.ts';
import { group } from '../../../src/modules/accounts/group.ts';
import { wantedHash } from '../../../src/modules/accounts/user/shadow.ts';
import { ensureSshKey } from '../../../src/modules/accounts/user/ssh-key.ts';
import { user } from '../../../src/modules/accounts/user/user.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { pretendHost } from '../system/pretend-host.ts';

const answers = {
  'passwd -- kube': 'kube:x:1001:1001:Kube:/home/kube:/bin/sh\nkube\n',
  'shadow -- kube': 'kube:$6$old$hash:20000:0:99999:7:::\n',
  'getent group --': { code: 2 },
  'getent group': 'kube:x:1001:\nsudo:x:27:kube\nteam:x:2000:\nusers:x:100:\n',
};

test.each([
  [user, { name: 'kube', comment: 'Kube', group: 1001, groups: 'sudo', password: '$6$old$hash' }, []],
  [user, { name: 'kube', groups: ['team'], append: true }, ['usermod -aG team kube']],
  [user, { name: 'kube', groups: '2000' }, ['usermod -G team kube']],
  [user, { name: 'kube', groups: '' }, ["usermod -G '' kube"]],
  [user, { name: 'kube', password: '$6$new$hash' }, ['chpasswd -e <kube:$6$new$hash\n']],
  [user, { name: 'kube', password: '$6$new$hash', update_password: 'on_create' }, []],
  [user, { name: 'kube', password_lock: true, expires: 864000 }, ['usermod --lock kube', 'chage -E 10 kube']],
  [user, { name: 'kube', expires: -1 }, []],
  [user, { name: 'kube', state: 'absent', remove: true }, ['userdel -r kube']],
  [user, { name: 'team', system: true, comment: '$(id)' }, ["useradd -N -c '$(id)' -r -M team"]],
  [group, { name: 'new', gid: 7, system: true }, ['groupadd -g 7 -r new']],
  [group, { name: 'team', gid: 7 }, ['groupmod -g 7 team']],
  [group, { name: 'team', state: 'absent' }, ['groupdel team']],
])('case %#: $1', async (module, given, commands) => {
  const host = pretendHost({ answers });
  const args = module === user ? { create_home: false, ...given } : given;
  const first = await runModule(module, args, { host });
  expect(first).toMatchObject({ changed: commands.length > 0, failed: false });
  expect(await runModule(module, args, { host })).toMatchObject({ changed: false, failed: false });
  const sent = host.actions.map(({ script, stdin }) => script.replace(/^\S+ /, '') + (stdin ? ` <${stdin}` : ''));
  expect(sent).toEqual(commands);
  expect(JSON.stringify([first, host.summaries()])).not.toContain('$hash');
});

test.each([[{ name: '-r' }], [{ name: 'kube', password: 'x\nroot:y' }], [{ name: 'kube', groups: 'nowhere' }]])(
  '%j is refused',
  async (args) => {
    const host = pretendHost({ answers });
    expect(await runModule(user, args, { host })).toMatchObject({ failed: true });
    expect(host.actions).toEqual([]);
  },
);

test.each([
  ['old', 'new', true, '!new'],
  ['!old', 'old', undefined, '!old'],
  ['!old', undefined, false, 'old'],
  ['!', undefined, false, '!'],
  ['!', '', undefined, ''],
  ['old', '!', undefined, '!'],
  ['old', '!old', undefined, '!old'],
])('the hash %j, given %j and the lock %j, becomes %j', (current, password, lock, expected) => {
  expect(wantedHash(current, password, lock)).toBe(expected);
});

test('an SSH key gets its passphrase, and is kept unless forced', async () => {
  const host = localHost();
  const me = { ...(await host.look(userEntry(userInfo().username))), home: scratch() };
  const wanted = { ssh_key_type: 'ed25519', ssh_key_comment: 'my key', ssh_key_passphrase: 'open sesame' };
  const made = await ensureSshKey(host, me, wanted);
  const open = (phrase) => execFileSync('ssh-keygen', ['-yP', phrase, '-f', made.ssh_key_file], { stdio: 'pipe' });
  expect(String(open('open sesame')).trim()).toBe(made.ssh_public_key);
  expect(() => open('')).toThrow('passphrase');
  expect(await ensureSshKey(host, me, wanted)).toEqual(made);
  expect(await ensureSshKey(host, me, { ...wanted, force: true })).not.toEqual(made);
  expect(await host.list(`${me.home}/.ssh`)).toEqual([made.ssh_key_file, `${made.ssh_key_file}.pub`]);
});
