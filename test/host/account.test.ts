import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { account, expandPath } from '../../src/host/account.ts';
import { localHost } from '../support/module.ts';

test('knows whom the host acts as', async () => {
  expect(await localHost().look(account)).toMatchObject({
    uid: process.getuid(),
    gid: process.getgid(),
    umask: process.umask(),
    gids: expect.arrayContaining(process.getgroups()),
  });
});

test.each([
  ['~', '/h o'],
  ['~/a b', '/h o/a b'],
  [`~${userInfo().username}/a`, `${userInfo().homedir}/a`],
  ['~no-such-user/a', '~no-such-user/a'],
  ['/a/~/$V/$V.b', '/a/~/* $(x)/* $(x).b'],
  [`$\{V}b/$UNSET/$\{UNSET}`, `* $(x)b/$UNSET/$\{UNSET}`],
  ["$V'$(echo a)`echo b`", "* $(x)'$(echo a)`echo b`"],
])('expands %s', async (path, expanded) => {
  expect(await expandPath(localHost({ environment: { HOME: '/h o', V: '* $(x)' } }), path)).toBe(expanded);
});
