import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { UnreachableError } from '../../../src/transport/transport.ts';
import { isRunning, PATIENTLY, pidIn, text } from '../../host/shell/support.ts';
import { CLIENTS, connectTo, homeEnv, serve } from './support.ts';

const HAS_IPV6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

describe.each(CLIENTS)('with $client', ({ connectTo, outcome }) => {
  test('a shell starts in the login folder, past a noisy profile', async () => {
    const server = await serve({ profile: 'printf welcome; printf warning >&2' });
    expect(await text(connectTo(server).shell(), 'pwd')).toEqual({ code: 0, stdout: `${server.home}\n`, stderr: '' });
  });

  test('a login that gives no shell says why', async () => {
    const server = await serve({ profile: 'echo Please log in as admin; exit 142' });
    expect(await outcome(server)).toMatch(/^UnreachableError.*code 142: Please log in as admin/);
  });

  test.each([1, 2])('work queues behind MaxSessions %i, on one connection', async (maxSessions) => {
    const server = await serve({ maxSessions });
    const connection = connectTo(server);
    const stdin = randomBytes(3_000_000);
    const shells = [connection.shell(), connection.shell({ user: server.user })];
    const results = await Promise.all(
      shells.flatMap((shell) => [
        shell.run('cat', { stdin }),
        shell.run('echo a', { exclusive: true }),
        shell.run('echo a', { exclusive: true }),
        shell.run('echo a'),
      ]),
    );
    const digest = (bytes: Buffer | string) => createHash('sha256').update(bytes).digest('hex');
    const expected = [stdin, 'a\n', 'a\n', 'a\n'].map(digest);
    expect(results.map(({ stdout }) => digest(stdout))).toEqual([...expected, ...expected]);
    expect(server.counts.connections).toBe(1);
  });

  test('a host that allows no session is unreachable', async () => {
    expect(await outcome(await serve({ maxSessions: 0 }))).toMatch(/refused a session.*MaxSessions/);
  });

  test('a lost link fails pending work, stops it on the host and repeats nothing; the next request connects', async () => {
    const server = await serve({ maxSessions: 1 });
    const shell = connectTo(server).shell();
    const pending = Promise.allSettled([
      shell.run('echo ran >>log; sleep 60 & echo $! >child; wait', { exclusive: true }),
      shell.run('echo queued >>log'),
    ]);
    const child = await pidIn(join(server.home, 'child'));
    server.cutLinks();
    const failure = { status: 'rejected', reason: expect.any(UnreachableError) };
    expect(await pending).toEqual([failure, failure]);
    await expect.poll(() => isRunning(child), PATIENTLY).toBe(false);
    expect((await text(shell, 'cat log')).stdout).toBe('ran\n');
  });

  test('keepalives notice a silent host', async () => {
    const server = await serve();
    const shell = connectTo(server, { sshArgs: ['-oServerAliveInterval=1', '-oServerAliveCountMax=1'] }).shell();
    await shell.run('true');
    server.freezeLinks();
    await expect(shell.run('true')).rejects.toThrow(/was lost: (Keepalive timeout|Timeout, server .* not responding)/);
  });

  test('a command that ends with 255, as ssh does when it fails, is not a lost link', async () => {
    const server = await serve({ profile: 'echo go away >&2; exit 255' });
    expect(await outcome(server)).toMatch(/The login ended with code 255: go away/);
  });

  test.runIf(HAS_IPV6)('a host on IPv6 is reached, and recorded as ssh records it', async () => {
    const server = await serve({ address: '::1' });
    writeFileSync(server.knownHostsFile, '');
    expect(await outcome(server, { host: '::1', hostKeyChecking: 'accept-new' })).toBe('ok');
    expect(readFileSync(server.knownHostsFile, 'utf8')).toBe(`[::1]:${server.port} ${server.hostKey.trim()}\n`);
  });

  test('a dropped handshake is tried again', async () => {
    expect(await outcome(await serve({ dropFirst: 2 }))).toBe('ok');
  });

  test('a closed port and a silent one each have their own error', async () => {
    const server = await serve();
    const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    onTestFinished(() => void silent.close());
    await once(silent, 'listening');
    const { port } = silent.address() as AddressInfo;
    expect(await outcome(server, { port, timeoutSeconds: 0.05 })).toMatch(/^UnreachableError.*timed out.*--timeout/);
    await server.close();
    expect(await outcome(server)).toMatch(/^UnreachableError.*refused.*ansible_port/);
  });

  test('hosts share one connection to a bastion, and each key is recorded under its own name', async () => {
    const [bastion, one, two] = await Promise.all([serve(), serve(), serve()]);
    const context = { env: homeEnv() };
    const knownHosts = join(context.env.HOME, 'known_hosts');
    const gate = `HostName 127.0.0.1\n Port ${bastion.port}\n IdentityFile ${bastion.privateKeyFile}`;
    writeFileSync(join(context.env.HOME, 'config'), `Host gate\n ${gate}\n UserKnownHostsFile ${knownHosts}\n`);
    const sshArgs = ['-F', '~/config', '-J', 'gate', `-oUserKnownHostsFile=${knownHosts}`];
    const reach = (server: typeof one) => outcome(server, { sshArgs, hostKeyChecking: 'accept-new' }, context);
    expect(await Promise.all([reach(one), reach(two)])).toEqual(['ok', 'ok']);
    expect(bastion.counts.connections).toBe(1);
    const recorded = readFileSync(knownHosts, 'utf8');
    for (const { port, hostKey } of [bastion, one, two])
      expect(recorded).toContain(`[127.0.0.1]:${port} ${hostKey.trim()}`);
    await two.close();
    expect(await reach(two)).toMatch(/^UnreachableError.*the bastion/);
  });

  test('ProxyCommand carries the connection, or says why not', async () => {
    const server = await serve();
    const relay = 'process.stdin.pipe(require("net").connect(%p, "%h")).pipe(process.stdout)';
    expect(await outcome(server, { sshArgs: ['-o', `ProxyCommand='${process.execPath}' -e '${relay}'`] })).toBe('ok');
    expect(await outcome(server, { sshArgs: ['-o', 'ProxyCommand=sh -c "echo no way >&2"'] })).toMatch(
      /^DroppedError.*: no way/,
    );
  });
});

test('without keepalives, a channel that never opens still ends the link', async () => {
  const server = await serve();
  const connection = connectTo(server, { sshArgs: ['-oServerAliveInterval=0'] });
  await connection.shell().run('true');
  server.freezeLinks();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const failure = expect(connection.shell({ user: server.user }).run('true')).rejects.toThrow(/does not answer/);
  await vi.advanceTimersByTimeAsync(30_000);
  await failure;
});
