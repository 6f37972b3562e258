import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../support/scratch.ts';
import { newKeyPair } from '../../support/ssh-server.ts';
import { CLIENTS, homeEnv, outcome, serve } from './support.ts';

const PASSWORD = ` p'a"s\\s $(wörd) `;
const NO_KEY = { privateKeyFile: undefined };

describe.each(CLIENTS)('with $client', ({ outcome }) => {
  test.each(['password', 'keyboard-interactive'] as const)('login by %s', async (method) => {
    const server = await serve({ password: PASSWORD, methods: [method] });
    expect(await outcome(server, { password: PASSWORD })).toBe('ok');
    const refusal = await outcome(server, { password: 'hunter2' });
    expect(refusal).toMatch(/^LoginDeniedError: Permission denied.*the password/);
    expect(refusal).not.toContain('hunter2');
  });

  test('an encrypted key is unlocked once for all hosts', async () => {
    const key = newKeyPair('open');
    const server = await serve({ authorizedKeys: [key.public] });
    const secret = vi.fn().mockResolvedValueOnce('typo').mockResolvedValue('open');
    const context = { env: homeEnv({ key: key.private }), prompter: { secret, confirm: vi.fn() } };
    const privateKeyFile = join(context.env.HOME, 'key');
    chmodSync(privateKeyFile, 0o600);
    const outcomes = await Promise.all([1, 2, 3].map(() => outcome(server, { privateKeyFile }, context)));
    expect(outcomes).toEqual(['ok', 'ok', 'ok']);
    expect(secret).toHaveBeenCalledTimes(2);
  });
});

test('a default key is found, also when the agent is gone', async () => {
  const key = newKeyPair();
  const HOME = scratch({ '.ssh/id_ed25519': key.private });
  const server = await serve({ authorizedKeys: [key.public] });
  expect(await outcome(server, NO_KEY, { env: { HOME, SSH_AUTH_SOCK: join(HOME, 'gone') } })).toBe('ok');
});

test('a PKCS #8 key is read', async () => {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const HOME = scratch({ key: privateKey.export({ format: 'pem', type: 'pkcs8' }) });
  const server = await serve({ authorizedKeys: [String(privateKey.export({ format: 'pem', type: 'sec1' }))] });
  expect(await outcome(server, { privateKeyFile: '~/key' }, { env: { HOME } })).toBe('ok');
});

test('a key that cannot be used is named, with the reason', async () => {
  const server = await serve();
  const env = { HOME: scratch({ junk: 'junk', locked: newKeyPair('open').private }) };
  expect(await outcome(server, { privateKeyFile: '~/missing' }, { env })).toMatch(/missing.*no such file/);
  expect(await outcome(server, { privateKeyFile: '~/junk' }, { env })).toMatch(/junk.*Unsupported key format/);
  expect(await outcome(server, { privateKeyFile: '~/locked' }, { env })).toMatch(/locked.*passphrase.*ssh-add/);
});

test('the agent signs, and IdentitiesOnly holds it to the named keys', async () => {
  const pair = newKeyPair('open');
  const key = ssh2.utils.parseKey(pair.private, 'open');
  if (key instanceof Error) throw key;
  const HOME = scratch({ locked: pair.private });
  const env = { HOME, SSH_AUTH_SOCK: join(HOME, 'agent') };
  const agent = createServer((socket) => {
    const protocol = new ssh2.AgentProtocol(false);
    protocol.on('identities', (request) => protocol.getIdentitiesReply(request, [key]));
    protocol.on('sign', (request, _key, data) => protocol.signReply(request, key.sign(data)));
    socket.pipe(protocol).pipe(socket);
  });
  onTestFinished(() => void agent.close());
  await once(agent.listen(env.SSH_AUTH_SOCK), 'listening');
  const server = await serve({ authorizedKeys: [pair.public] });
  const sshArgs = ['-oIdentitiesOnly=yes'];
  expect(await outcome(server, NO_KEY, { env })).toBe('ok');
  expect(await outcome(server, { ...NO_KEY, sshArgs }, { env })).toMatch(/Permission denied/);
  expect(await outcome(server, { privateKeyFile: '~/locked', sshArgs }, { env })).toBe('ok');
});
