import { expect, test } from 'vitest';
import { splitWords } from '../../../src/base/shell-words.ts';
import { resolveHop } from '../../../src/transport/ssh/hop.ts';
import type { SshTarget } from '../../../src/transport/ssh/target.ts';
import { scratch } from '../../support/scratch.ts';

function resolve(args: string, config: string, target: Partial<SshTarget> = {}) {
  const HOME = scratch({ '.ssh/config': config, '.ssh/conf.d/web': 'Host web\n Port 2200', other: 'User other' });
  const sshArgs = splitWords(args);
  return resolveHop({ host: 'web', sshArgs, hostKeyChecking: 'ask', timeoutSeconds: 10, ...target }, { HOME, A: '/a' });
}

test.each([
  ['-C -o ControlMaster=auto -o ControlPersist=60s -qtt -oGSSAPIAuthentication=no', '', { host: 'web', port: 22 }],
  ['-p2222 -l me -4A', 'Port 1\nUser you', { port: 2222, user: 'me', family: 4, login: { forwardAgent: true } }],
  ['', 'Host w?b\n hostname = %h.test\nHost *\n HostName no', { host: 'web.test' }],
  ['', 'Host * !web\n Port 1', { port: 22 }],
  ['', 'Include conf.d/*\r\nUser me # comment', { port: 2200, user: 'me', trust: { name: '[web]:2200' } }],
  ['', 'HostName a.test\nMatch host *.test !user stranger exec "test %n = web"\n Port 3', { port: 3 }],
  ['-F ~/other', 'User me', { user: 'other' }],
  ['-i /a', 'IdentityFile "/b c/%h"', { login: { keyFiles: ['/a', '/b c/web'] } }],
  ['', 'IdentityAgent $A', { login: { agent: '/a' } }],
  ['-o PreferredAuthentications=password', '', { login: { methods: ['password'] } }],
  ['-o "ConnectTimeout 1m30" -o ServerAliveInterval=5', '', { timeoutSeconds: 90, keepalive: { seconds: 5 } }],
  ['-oStrictHostKeyChecking=no -oHostKeyAlias=Old -p 2', '', { trust: { checking: 'off', name: 'old' } }],
  ['', 'UserKnownHostsFile /a /b\nGlobalKnownHostsFile none', { trust: { files: ['/a', '/b'], recordIn: '/a' } }],
  ['-J a,me@[::1]:2', '', { jump: { host: '::1', port: 2, user: 'me', jump: { host: 'a' } } }],
  [
    `-o ProxyCommand="ssh -W %h:%p -o A='b c' gate"`,
    'ProxyJump x',
    { proxy: { command: "ssh -W web:22 -o A='b c' gate" } },
  ],
])('arguments %j with config %j', (args, config, expected) => {
  expect(resolve(args, config)).toMatchObject(expected);
});

test('the inventory comes first', () => {
  expect(resolve('-p 1 -l you', '', { port: 2, user: 'me' })).toMatchObject({ port: 2, user: 'me' });
});

test.each([
  ['-N', '', /'-N' is not supported/],
  ['-o RemoteCommand=top', '', /RemoteCommand=top' is not supported/],
  ['stray', '', /'stray' is not supported/],
  ['-i', '', /has no value/],
  ['-p ten', '', /Port cannot be 'ten'/],
  ['-F ~/missing', '', /no such file/],
  ['', 'Include config', /nested too deeply/],
  ['', 'ProxyJump gate', /circle/],
  ['-l "a;b"', 'ProxyCommand nc %r', /cannot be put into/],
])('arguments %j with config %j are refused', (args, config, message) => {
  expect(() => resolve(args, config)).toThrow(message);
});

test.each([
  ['-o Ciphers=aes128-ctr', '', /argument -oCiphers$/],
  ['-o "SetEnv TOKEN=secret"', '', /argument -oSetEnv$/],
  ['-K', '', /argument -K/],
  ['-R 3128:proxy:3128', '', /argument -R/],
  ['', 'User me\nCertificateFile /a', /certificatefile at .*config:2/],
  ['', 'RevokedHostKeys /a', /revokedhostkeys/],
  ['', 'KexAlgorithms sntrup761x25519-sha512@openssh.com', /kexalgorithms/],
  ['', 'Match tagged prod\n Port 1', /match at .*config:1/],
])('arguments %j with config %j need OpenSSH', (args, config, need) => {
  expect(resolve(args, config).openSsh.need).toMatch(need);
});

test.each([
  ['-C -o ControlMaster=auto -o ControlPersist=60s -i /a -F ~/other', ''],
  ['', 'SendEnv LANG LC_*\nGSSAPIAuthentication yes\nForwardX11 yes\nHostKeyAlgorithms +ssh-dss'],
  ['', 'VerifyHostKeyDNS no\nVerifyHostKeyDNS yes'],
  ['', 'Host other\n CertificateFile /a'],
])('arguments %j with config %j do not', (args, config) => {
  expect(resolve(args, config).openSsh.need).toBeUndefined();
});

test('a fault in a config file has its line', () => {
  const origin = { file: expect.stringContaining('config'), line: 2 };
  expect(() => resolve('', '\nUser "open')).toThrow(expect.objectContaining({ origin }));
});
