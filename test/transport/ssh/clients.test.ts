import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { LoginDeniedError } from '../../../src/transport/ssh/failures.ts';
import { resolveHop } from '../../../src/transport/ssh/hop.ts';
import { Keyring } from '../../../src/transport/ssh/keyring.ts';
import { needAfter, statedNeed } from '../../../src/transport/ssh/needs.ts';
import { tokenKeyFile } from '../../support/ssh-keys.ts';
import { newKeyPair } from '../../support/ssh-server.ts';
import { homeEnv, outcome, serve } from './support.ts';

const KEY = newKeyPair();
const AUTHORITY = `@cert-authority *.test ${KEY.public}\n`;

const hopIn = (env, sshArgs) =>
  resolveHop(
    { host: 'web.test', sshArgs: [...sshArgs, '-F', '~/config'], hostKeyChecking: 'ask', timeoutSeconds: 1 },
    env,
  );

test.each([
  [['-i~/key'], { key: KEY.private }, undefined],
  [['-i~/key'], { key: KEY.private, 'key-cert.pub': '' }, /the certificate .*key-cert.pub/],
  [['-i~/key'], { key: tokenKeyFile().private }, /the hardware key .*key/],
  [['-i~/key.pub'], { 'key.pub': tokenKeyFile().public }, /the hardware key/],
  [[], { '.ssh/id_rsa-cert.pub': '' }, undefined],
  [[], { '.ssh/known_hosts': AUTHORITY }, /@cert-authority/],
  [[], { '.ssh/known_hosts': `${AUTHORITY}web.test ${KEY.public}` }, undefined],
  [[], { '.ssh/known_hosts': AUTHORITY.replace('test', 'example') }, undefined],
  [['-Jgate'], { config: 'Host gate\n CertificateFile /a' }, /certificatefile/],
])('what the settings call for is known beforehand (case %#)', (args, files, need) => {
  const stated = statedNeed(hopIn(homeEnv({ config: '', ...files }), args), new Keyring());
  expect(stated).toEqual(need && expect.stringMatching(need));
});

test.each([
  [{}, [], undefined],
  [{ '.ssh/id_rsa-cert.pub': '' }, [], /the certificate/],
  [{ '.ssh/id_ed25519_sk': tokenKeyFile().private }, [], /the hardware key/],
  [{ klist: '#!/bin/sh' }, ['gssapi-with-mic'], /Kerberos/],
  [{}, ['gssapi-with-mic'], undefined],
  [{ klist: '#!/bin/sh' }, ['publickey'], undefined],
])('a denial calls for OpenSSH only if that has more to try (case %#)', async (files, accepted, need) => {
  const { HOME } = homeEnv({ config: 'GSSAPIAuthentication yes', klist: '#!/bin/false', ...files });
  chmodSync(join(HOME, 'klist'), 0o755);
  const env = { HOME, PATH: HOME };
  const found = await needAfter(new LoginDeniedError(hopIn(env, []), accepted, ''), new Keyring(), env);
  expect(found).toEqual(need && expect.stringMatching(need));
});

test('a plain login needs no ssh on this machine, and one that does says why, once', async () => {
  const server = await serve();
  const [warn, sshArgs] = [vi.fn(), ['-c', 'aes256-ctr']];
  const without = { env: { ...homeEnv(), PATH: '/nowhere' }, warn };
  expect(await outcome(server, {}, without)).toBe('ok');
  expect(warn).not.toHaveBeenCalled();
  const context = { env: homeEnv(), warn };
  expect(await Promise.all([1, 2].map(() => outcome(server, { sshArgs }, context)))).toEqual(['ok', 'ok']);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('because of the SSH argument -c')]]);
});
