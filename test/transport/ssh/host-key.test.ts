import { createHmac } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import ssh2 from 'ssh2';
import { describe, expect, test, vi } from 'vitest';
import { newKeyPair } from '../../support/ssh-server.ts';
import { CLIENTS, homeEnv, serve } from './support.ts';

const OTHER = newKeyPair().public;
const ECDSA = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });

describe.each(CLIENTS)('with $client', ({ client, outcome }) => {
  test.each([
    ['a,NAME KEY comment\r', 'ask', /^ok/],
    ['HASHED KEY', 'ask', /^ok/],
    ['[127.0.?.*]:* KEY', 'ask', /^ok/],
    ['NAME OTHER\nNAME KEY', 'ask', /^ok/],
    ['NAME ECDSA', 'ask', /^ok/],
    ['', 'ask', /not known: (ssh-ed25519|ED25519) SHA256:.*--accept-new-host-keys/],
    ['[127.0.0.1]:1 KEY', 'ask', /not known/],
    ['127.0.0.1 KEY', 'ask', /^ok/],
    ['127.0.0.1 OTHER', 'ask', /not known/],
    ['127.0.0.1 KEY\n@revoked 127.0.0.1 KEY', 'ask', /not known|revoked/],
    ['[*,!NAME KEY', 'ask', /not known/],
    ['@cert-authority * KEY', 'ask', /not known/],
    ['# comment\nNAME OTHER', 'ask', /has changed.*known_hosts:2.*ssh-keygen -f .* -R/],
    ['HASHED OTHER', 'accept-new', /has changed/],
    ['NAME OTHER', 'off', /^ok/],
    ['', 'off', /^ok/],
    ['NAME KEY\n@revoked * KEY', 'ask', /revoked.*known_hosts:2/],
    ['NAME KEY\n@revoked * KEY', 'off', /revoked.*known_hosts:2/],
  ] as const)('known_hosts %j with checking %s', async (lines, hostKeyChecking, expected) => {
    const server = await serve({ hostKeys: [ECDSA.private] });
    const NAME = `[127.0.0.1]:${server.port}`;
    const salt = Buffer.alloc(20, 7);
    const HASHED = `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(NAME).digest('base64')}`;
    const words: Record<string, string> = { NAME, HASHED, KEY: server.hostKey, OTHER, ECDSA: ECDSA.public };
    const content = lines.replace(/[A-Z]{3,}/g, (word) => words[word] ?? word);
    writeFileSync(server.knownHostsFile, content);
    expect(await outcome(server, { hostKeyChecking })).toMatch(expected);
    expect(readFileSync(server.knownHostsFile, 'utf8')).toBe(content);
  });

  test('an unknown key is asked about once, and recorded only on a yes', async () => {
    const server = await serve();
    writeFileSync(server.knownHostsFile, `other ${OTHER}`);
    const confirm = vi.fn().mockResolvedValueOnce(false).mockResolvedValue(true);
    const context = { env: homeEnv(), prompter: { confirm, secret: vi.fn() } };
    const target = { sshArgs: ['-oHashKnownHosts=yes'] };
    expect(await outcome(server, { sshArgs: ['-oStrictHostKeyChecking=yes'] }, context)).toMatch(/not known/);
    expect(await outcome(server, target, context)).toMatch(/not known/);
    expect(await Promise.all([1, 2].map(() => outcome(server, target, context)))).toEqual(['ok', 'ok']);
    expect(confirm.mock.calls).toEqual(Array(2).fill([expect.stringContaining('SHA256:')]));
    // Each ssh that was waiting records the key.
    const recorded = client === 'ssh2' ? /^other .*\n\|1\|.*\n$/ : /^other .*\n(\|1\|.*\n){1,2}$/;
    expect(readFileSync(server.knownHostsFile, 'utf8')).toMatch(recorded);
    expect(await outcome(server)).toBe('ok');
  });

  test('no password goes to a host whose key has changed', async () => {
    const server = await serve({ password: 'secret' });
    writeFileSync(server.knownHostsFile, `* ${OTHER}`);
    const target = { privateKeyFile: undefined, password: 'secret', hostKeyChecking: 'off' } as const;
    expect(await outcome(server, target)).toMatch(/no password, because the host key has changed/);
  });
});
