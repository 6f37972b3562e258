import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { authorizedKey } from '../../../src/modules/accounts/keys/authorized-key.ts';
import { httpServer } from '../../support/http-server.ts';
import { runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const [A, B] = ['ssh-ed25519 AAAA a', 'sk-ssh-ed25519@openssh.com BBBB b c'];
const COMMAND = 'command="echo \\"ssh-rsa X, y\\""';
const user = userInfo().username;

test.each([
  [`# mine\n${A}`, { key: B }, `# mine\n${A}\n${B}\n`],
  [`#${A}\n`, { key: A }, `#${A}\n${A}\n`],
  [`# mine\n${A}\n${B}\n`, { key: B, exclusive: true }, `${B}\n`],
  [`${A}\n${B}\n`, { key: A, key_options: `no-pty,${COMMAND}` }, `${B}\nno-pty,${COMMAND} ${A}\n`],
  [`${COMMAND},no-pty ${A}\n`, { key: `no-pty,${COMMAND} ${A}` }, `${COMMAND},no-pty ${A}\n`],
  [`no-pty ${A}\n${B}\n`, { key: 'ssh-ed25519 AAAA', state: 'absent' }, `${B}\n`],
  ['', { key: `${A}\r\n\r\n${B}\r\n` }, `${A}\n${B}\n`],
])('%j with %j', async (before, args, after) => {
  const path = `${scratch({ keys: before })}/keys`;
  expect(await runModule(authorizedKey, { user, path, ...args })).toMatchObject({ changed: before !== after });
  expect(readFileSync(path, 'utf8')).toBe(after);
  expect(await runModule(authorizedKey, { user, path, ...args })).toMatchObject({ changed: false, failed: false });
});

test('keys from a URL go into a new private directory, and an empty answer removes none', async () => {
  const { url } = await httpServer({ '/me.keys': `${A}\n${B}\n`, '/none.keys': '' });
  const path = `${scratch()}/.ssh/keys`;
  await runModule(authorizedKey, { user, path, key: `${url}/me.keys` });
  const emptied = await runModule(authorizedKey, { user, path, key: `${url}/none.keys`, exclusive: true });
  expect(emptied.failed).toBe(true);
  expect(readFileSync(path, 'utf8')).toBe(`${A}\n${B}\n`);
  expect([path, path.slice(0, -5)].map((each) => statSync(each).mode & 0o777)).toEqual([0o600, 0o700]);
});

test('a directory that is reached through a link keeps its mode', async () => {
  const root = scratch({ 'shared/keys': '' });
  chmodSync(`${root}/shared`, 0o755);
  symlinkSync('shared', `${root}/.ssh`);
  await runModule(authorizedKey, { user, path: `${root}/.ssh/keys`, key: A });
  expect(readFileSync(`${root}/shared/keys`, 'utf8')).toBe(`${A}\n`);
  expect(statSync(`${root}/shared`).mode & 0o777).toBe(0o755);
});

test('what is no public key is refused, and not shown', async () => {
  const result = await runModule(authorizedKey, { user, path: `${scratch()}/keys`, key: 'b3BlbnNzaC1rZXk' });
  expect(result).toMatchObject({ failed: true, msg: "Key 1 of the parameter 'key' is not a public SSH key" });
});
