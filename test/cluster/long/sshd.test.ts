// SSH as it is found: each case meets OpenSSH's own sshd, with both clients unless only one can do it.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sh } from '../../../src/base/shell-words.ts';
import { scratch } from '../../support/scratch.ts';
import { newKey, sshKeygen, tokenAgent, tokenKeyFile } from '../../support/ssh-keys.ts';
import { lab } from '../support/lab.ts';
import { CLIENTS, labLogin, play, played } from '../support/login.ts';
import { recapOf } from '../support/nodes.ts';
import { addressOf, Rig } from '../support/rig.ts';

const PING = [{ ping: {} }];
const PASSWORD = `p'a"ss $(wörd)`;

const rig = new Rig();
let [node, address, hostKeys] = [];
let lastPort = 2200;

beforeAll(async () => {
  [node] = await rig.boot(1);
  address = addressOf(node);
  const keys = await lab.sh(
    node,
    sh`echo ${`ops:${PASSWORD}`} | chpasswd
      mkdir /keys; for type in ed25519 ecdsa rsa; do ssh-keygen -q -N '' -C '' -t $type -f /keys/$type; cat /keys/$type.pub; done`,
  );
  const [ed25519, ecdsa, rsa] = keys.split('\n');
  hostKeys = { ed25519, ecdsa, rsa };
});
afterAll(() => rig.close());

/** One more sshd on the node, with OpenSSH's defaults but for `settings`, and a known_hosts file that lists it. */
async function sshd(settings = '', files = {}) {
  const port = ++lastPort;
  const keys = Object.keys(hostKeys).map((type) => `HostKey /keys/${type}`);
  const config = [settings.replaceAll('@/', `/srv/${port}/`), ...keys, 'UsePAM yes', 'PidFile none'].join('\n');
  const writes = Object.entries({ config, ...files }).map(([name, text]) => sh`printf '%s\n' ${text} >${name}`);
  await lab.sh(
    node,
    `mkdir /srv/${port}; cd /srv/${port}; ${writes.join('\n')}
     /usr/sbin/sshd -f $PWD/config -p ${port} -E $PWD/log
     timeout 10 sh -c 'until grep -q listening log; do sleep 0.1; done'`,
  );
  const knownHosts = join(scratch({ known_hosts: `[*]:${port} ${hostKeys.ed25519}\n` }), 'known_hosts');
  return {
    port,
    knownHosts,
    name: `[${address}]:${port}`,
    host: `web ansible_host=${address} ansible_port=${port}`,
    login: (args = '') => labLogin(`${args} -o UserKnownHostsFile=${knownHosts}`),
    count: async (pattern: RegExp) => (await lab.sh(node, `cat /srv/${port}/log`)).split(pattern).length - 1,
  };
}

async function agentWith(key: string) {
  const SSH_AUTH_SOCK = join(scratch(), 'agent');
  const agent = spawn('ssh-agent', ['-D', '-a', SSH_AUTH_SOCK], { stdio: 'ignore' });
  onTestFinished(() => void agent.kill());
  await expect.poll(() => existsSync(SSH_AUTH_SOCK), { timeout: 20_000 }).toBe(true);
  execFileSync('ssh-add', ['-q', key], { env: { ...process.env, SSH_AUTH_SOCK }, stdio: 'ignore' });
  return { SSH_AUTH_SOCK };
}

const publicOf = (key: string) => readFileSync(`${key}.pub`, 'utf8');
const manyHosts = (count: number, rest: string) => `web[1:${count}] ${rest}`;

describe.each(CLIENTS)('with $client', ({ chosen }) => {
  /** Config text that says how to log in to `server`, under the given alias. */
  const hostBlock = (alias: string, server, more = '') =>
    `Host ${alias}\n${more}\nHostName ${address}\nPort ${server.port}\nUser ops\nIdentityFile ${lab.paths.key}
     IdentitiesOnly yes\nUserKnownHostsFile ${server.knownHosts}\n`;
  const configWith = (text: string) => join(scratch({ config: text }), 'config');

  test('a config file says all that the inventory does not', async () => {
    const server = await sshd();
    const config = configWith(`Include ${configWith(hostBlock('web', server))}\nHost *\n User nobody`);
    await played('web', { ...chosen, ansible_ssh_common_args: `-F ${config}` }, PING);
    expect(await server.count(/Accepted publickey for ops/)).toBe(1);
  });

  test.each([
    ['password', 'KbdInteractiveAuthentication no'],
    ['keyboard-interactive', 'PasswordAuthentication no'],
  ])('login by %s, with a right and a wrong password', async (method, setting) => {
    const server = await sshd(`PubkeyAuthentication no\n${setting}`);
    await played(server.host, { ...chosen, ...server.login(), ansible_password: PASSWORD }, PING);
    expect(await server.count(new RegExp(`Accepted ${method}`))).toBe(1);
    const { said } = await play(server.host, { ...chosen, ...server.login(), ansible_password: 'hunter2' }, PING);
    expect(said).toMatch(/Permission denied for ops/);
    expect(said).not.toContain('hunter2');
    expect(await server.count(/Failed password|PAM: Authentication failure/)).toBe(1);
  });

  test('an encrypted key is refused without a terminal, and works from the agent', async () => {
    const key = newKey(join(scratch(), 'key'), 'sesame');
    const server = await sshd('AuthorizedKeysFile @/keys', { keys: publicOf(key) });
    const variables = { ...chosen, ...server.login('-o IdentitiesOnly=yes'), ansible_private_key_file: key };
    expect((await play(server.host, variables, PING)).said).toMatch(/Permission denied.*ssh-add/s);
    copyFileSync(key, `${key}.open`);
    sshKeygen('-p', '-P', 'sesame', '-N', '', '-f', `${key}.open`);
    await played(server.host, variables, PING, { env: await agentWith(`${key}.open`) });
  });

  test('an encrypted key is unlocked at a terminal, once for three hosts', async () => {
    const key = newKey(join(scratch(), 'key'), 'sesame');
    const server = await sshd('AuthorizedKeysFile @/keys', { keys: publicOf(key) });
    const cwd = scratch({
      hosts: manyHosts(3, `ansible_host=${address} ansible_port=${server.port}`),
      'group_vars/all.json': JSON.stringify({ ...chosen, ...server.login(), ansible_private_key_file: key }),
    });
    const typed = `timeout 60 sh -c 'until grep -qis passphrase screen; do sleep 0.1; done'; printf 'sesame\\r'
      timeout 60 sh -c 'until grep -qs ended screen; do sleep 0.1; done'`;
    const session = `{ ${typed}; } | script -qefc 'slipway exec all -i hosts -m ping; echo ended $?' screen.log >screen`;
    await lab.run(['sh', '-c', session], { cwd, env: { CI: '', SSH_AUTH_SOCK: '' } });
    const screen = readFileSync(join(cwd, 'screen'), 'utf8');
    expect(screen).toContain('ended 0');
    expect(screen).not.toContain('sesame');
    expect(await server.count(/Accepted publickey/)).toBe(3);
  });

  test.each(['rsa', 'ecdsa'])('known_hosts has only the %s key, under a hashed name with a port', async (type) => {
    const server = await sshd();
    writeFileSync(server.knownHosts, `${server.name} ${hostKeys[type]}\n`);
    execFileSync('ssh-keygen', ['-H', '-f', server.knownHosts], { stdio: 'ignore' });
    const hashed = readFileSync(server.knownHosts, 'utf8');
    expect(hashed).toMatch(/^\|1\|/);
    await played(server.host, { ...chosen, ...server.login() }, PING);
    expect(readFileSync(server.knownHosts, 'utf8')).toBe(hashed);
  });

  test('an unknown, a changed and a revoked key are refused before any login', async () => {
    const server = await sshd();
    const other = publicOf(newKey(join(scratch(), 'key')));
    const cases = [
      ['', true, /is not known.*SHA256:/s],
      [`${server.name} ${other}`, true, /has changed.*known_hosts:1/s],
      [`@revoked * ${hostKeys.ed25519}\n`, true, /is revoked/],
      [`@revoked * ${hostKeys.ed25519}\n`, false, /is revoked/],
    ] as const;
    for (const [lines, ansible_host_key_checking, expected] of cases) {
      writeFileSync(server.knownHosts, lines);
      const { said } = await play(server.host, { ...chosen, ...server.login(), ansible_host_key_checking }, PING);
      expect(said).toMatch(expected);
    }
    expect(await server.count(/Accepted/)).toBe(0);
  });

  const roundTrip = (become: boolean) => [
    { copy: { src: 'big', dest: '/tmp/big-{{ ansible_port }}' }, become },
    { fetch: { src: '/tmp/big-{{ ansible_port }}', dest: 'back', flat: true }, become },
  ];

  test('MaxSessions 2 serves three users, big files and a command in the background, on one connection', async () => {
    const server = await sshd('MaxSessions 2');
    const big = randomBytes(3_000_000);
    const tasks = [
      { command: 'sleep 2', async: 60, poll: 0 },
      ...['root', 'daemon'].map((become_user) => ({ command: 'id', become: true, become_user })),
      { command: 'id' },
      ...roundTrip(true),
    ];
    const { cwd } = await played(server.host, { ...chosen, ...server.login() }, tasks, { files: { big } });
    expect(readFileSync(join(cwd, 'back')).equals(big)).toBe(true);
    expect(await server.count(/no more sessions/)).toBeGreaterThan(0);
    expect(await server.count(/Accepted/)).toBe(1);
  });

  test('4 MB go up and down through a RekeyLimit of 256 KB', async () => {
    const server = await sshd('RekeyLimit 256K\nLogLevel DEBUG1\nKexAlgorithms curve25519-sha256');
    const big = randomBytes(4_000_000);
    const { cwd } = await played(server.host, { ...chosen, ...server.login() }, roundTrip(false), { files: { big } });
    expect(readFileSync(join(cwd, 'back')).equals(big)).toBe(true);
    expect(await server.count(/SSH2_MSG_NEWKEYS received/)).toBeGreaterThan(10);
  });

  test.each([
    ['ProxyJump', 'ProxyJump gate', 1],
    ['ProxyCommand', 'ProxyCommand ssh -F CONFIG -W %h:%p gate', 30],
  ])('30 hosts behind one bastion with the default MaxStartups, by %s', async (_, route, logins) => {
    const quick = 'KexAlgorithms curve25519-sha256';
    const [bastion, server] = [await sshd(quick), await sshd(`${quick}\nListenAddress 127.0.0.1`)];
    const config = configWith('');
    const behind = `HostName 127.0.0.1\n${route.replace('CONFIG', config)}`;
    writeFileSync(config, hostBlock('gate', bastion) + hostBlock('web*', server, behind));
    const variables = { ...chosen, ansible_ssh_common_args: `-F ${config}`, ansible_timeout: 120 };
    const { said } = await played(manyHosts(30, ''), variables, PING);
    expect(Object.keys(recapOf(said))).toHaveLength(30);
    expect([await bastion.count(/Accepted/), await server.count(/Accepted/)]).toEqual([logins, 30]);
    expect(await bastion.count(/MaxStartups/)).toBe(0);
  });

  test('IPv6 in each form of the inventory, through two bastions, recorded as ssh-keygen finds it', async () => {
    const [first, second, server] = [await sshd(), await sshd('ListenAddress ::1'), await sshd('ListenAddress ::1')];
    writeFileSync(server.knownHosts, '');
    const inner = `Host ::1\nIdentityFile ${lab.paths.key}\nUserKnownHostsFile ${second.knownHosts}`;
    const config = configWith(hostBlock('gate', first) + inner);
    const login = server.login(`-F ${config} -J gate,ops@[::1]:${second.port} -o StrictHostKeyChecking=accept-new`);
    const hosts = `[::1]:${server.port}\nnamed ansible_host=::1 ansible_port=${server.port}`;
    await played(hosts, { ...chosen, ...login }, PING);
    expect(await server.count(/Accepted publickey for ops from ::1/)).toBe(2);
    expect(sshKeygen('-F', `[::1]:${server.port}`, '-f', server.knownHosts)).toContain(hostKeys.ed25519.trim());
  });

  test('a link-local IPv6 address is reached directly', async () => {
    const server = await sshd();
    const [digits] = /^fe80\w+/m.exec(await lab.sh(node, 'cat /proc/net/if_inet6'));
    const route = await lab.run(['ip', '-json', 'route', 'get', address]);
    const host = `${digits.match(/..../g).join(':')}%${JSON.parse(route.stdout)[0].dev}`;
    await played(`web ansible_host=${host} ansible_port=${server.port}`, { ...chosen, ...server.login() }, PING);
    expect(await server.count(/Accepted publickey for ops from fe80:/)).toBe(1);
  });

  test('a host that falls silent is given up, and its command is not sent again', async () => {
    const server = await sshd();
    const log = `/tmp/ran-${server.port}`;
    const freeze = `echo ran >>${log}; kill -STOP $(pgrep -nu ops -x sshd); sleep 600`;
    const login = server.login('-o ServerAliveInterval=1 -o ServerAliveCountMax=2');
    const { said } = await play(server.host, { ...chosen, ...login }, [{ shell: freeze }]);
    expect(said).toMatch(/connection to .* was lost: .*timeout/i);
    expect(await lab.sh(node, `cat ${log}`)).toBe('ran\n');
  });
});

describe('OpenSSH is chosen, and the run says why, for', () => {
  const NO_KEY = { ansible_private_key_file: '' };

  /** An sshd that takes certificates only, and a key with one. */
  async function certified(validity = '+1h') {
    const folder = scratch();
    const [authority, key] = [newKey(join(folder, 'ca')), newKey(join(folder, 'key'))];
    sshKeygen('-s', authority, '-I', 'test', '-n', 'ops', '-V', validity, `${key}.pub`);
    return { key, server: await sshd('TrustedUserCAKeys @/ca\nAuthorizedKeysFile none', { ca: publicOf(authority) }) };
  }

  test('a certificate beside the key', async () => {
    const { key, server } = await certified();
    const big = randomBytes(3_000_000);
    const tasks = [{ copy: { src: 'big', dest: '/root/big' }, become: true }];
    const { said } = await played(server.host, { ...server.login(), ansible_private_key_file: key }, tasks, {
      files: { big },
    });
    expect(said).toContain(`because of the certificate ${key}-cert.pub`);
    expect([await server.count(/Accepted .* ED25519-CERT/), await server.count(/Connection closed by auth/)]).toEqual([
      1, 0,
    ]);
  });

  test('CertificateFile', async () => {
    const { key, server } = await certified();
    const moved = join(scratch(), 'key');
    copyFileSync(key, moved);
    const login = { ...server.login(`-o CertificateFile=${key}-cert.pub`), ansible_private_key_file: moved };
    expect((await played(server.host, login, PING)).said).toContain('because of the SSH argument -oCertificateFile');
  });

  test('a certificate in the agent', async () => {
    const { key, server } = await certified();
    const { said } = await played(server.host, { ...server.login(), ...NO_KEY }, PING, { env: await agentWith(key) });
    expect(said).toContain('because of a certificate in the agent');
  });

  test('a certificate that has expired, which is then denied', async () => {
    const { key, server } = await certified('-2h:-1h');
    const { said } = await play(server.host, { ...server.login(), ansible_private_key_file: key }, PING);
    expect(said).toMatch(/Permission denied for ops/);
    expect(await server.count(/Certificate invalid: expired/)).toBe(1);
  });

  test("a bastion's certificate", async () => {
    const [{ key, server: bastion }, server] = [await certified(), await sshd()];
    const config = join(
      scratch({ config: `Host ${address}\nIdentityFile ${key}\nUserKnownHostsFile ${bastion.knownHosts}` }),
      'config',
    );
    const login = server.login(`-F ${config} -J ops@${address}:${bastion.port}`);
    const { said } = await played(manyHosts(3, `ansible_host=127.0.0.1 ansible_port=${server.port}`), login, PING);
    expect(said.match(/because of the certificate/g)).toHaveLength(1);
    expect(await bastion.count(/Accepted/)).toBe(1);
  });

  test.each([
    ['that is good', 'ADDRESS', '+1h', /ok=1/],
    ['for another host', 'other.test', '+1h', /host certificate is invalid: name is not a listed principal/],
    ['that has expired', 'ADDRESS', '-2h:-1h', /host certificate is invalid: expired/],
  ])('a host certificate %s', async (_, name, validity, expected) => {
    const folder = scratch({ 'host.pub': hostKeys.ed25519 });
    const authority = newKey(join(folder, 'ca'));
    sshKeygen(
      '-s',
      authority,
      '-h',
      '-I',
      'test',
      '-n',
      name.replace('ADDRESS', address),
      '-V',
      validity,
      join(folder, 'host.pub'),
    );
    const server = await sshd('HostCertificate @/cert', { cert: publicOf(join(folder, 'host-cert')) });
    writeFileSync(server.knownHosts, `@cert-authority * ${publicOf(authority)}`);
    const { said } = await play(server.host, server.login(), PING);
    expect(said).toContain('because of a @cert-authority line');
    expect(said).toMatch(expected);
  });

  test('an sk- key in the agent, whose token is played by software', async () => {
    const SSH_AUTH_SOCK = join(scratch(), 'agent');
    const server = await sshd('AuthorizedKeysFile @/keys', { keys: await tokenAgent(SSH_AUTH_SOCK) });
    const { said } = await played(server.host, { ...server.login(), ...NO_KEY }, PING, { env: { SSH_AUTH_SOCK } });
    expect(said).toContain('because of a hardware key in the agent');
    expect(await server.count(/Accepted .* ED25519-SK/)).toBe(1);
  });

  test('an sk- key on disk, as far as ssh asks for a touch and the token fails', async () => {
    const pair = tokenKeyFile();
    const key = join(scratch(), 'key');
    writeFileSync(key, pair.private, { mode: 0o600 });
    const server = await sshd('AuthorizedKeysFile @/keys', { keys: pair.public });
    // In place of the program through which ssh would reach this machine's own tokens.
    const SSH_SK_HELPER = join(scratch(), 'helper');
    writeFileSync(SSH_SK_HELPER, '#!/bin/sh\nsleep 3; exit 1', { mode: 0o755 });
    const login = { ...server.login(), ansible_private_key_file: key };
    const { said } = await play(server.host, login, PING, { env: { SSH_SK_HELPER } });
    expect(said).toContain(`because of the hardware key ${key}`);
    expect(said).toContain('Confirm user presence');
    expect(said).toMatch(/Permission denied for ops.*signing failed for ED25519-SK/s);
  });

  test('a host that allows only a post-quantum key exchange', async () => {
    const server = await sshd('KexAlgorithms sntrup761x25519-sha512@openssh.com');
    expect((await played(server.host, server.login(), PING)).said).toContain('because of the algorithms');
  });

  test('SetEnv, which reaches the command', async () => {
    const server = await sshd('AcceptEnv COLOUR');
    await played(server.host, server.login('-o "SetEnv COLOUR=teal"'), [{ shell: 'test "$COLOUR" = teal' }]);
  });
});
