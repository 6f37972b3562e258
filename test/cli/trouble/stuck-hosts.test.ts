import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { RealHost } from '../../../src/host/real/real-host.ts';
import { startShell } from '../../../src/host/shell/start-shell.ts';
import { bytesSource } from '../../../src/host/source.ts';
import { LocalTransport } from '../../../src/transport/local.ts';
import { PATIENTLY, pidIn } from '../../host/shell/support.ts';
import { sshProject } from '../../support/ssh-project.ts';
import { connectTo, serve } from '../../transport/ssh/support.ts';
import { appears, ends, MAKE_PIPE, STUCK_LOGIN, STUCK_READ, silentPort } from './support.ts';

const DONE = { shell: ': >done' };
const ON_N1 = { when: "inventory_hostname == 'n1'" };
const LONG = { shell: 'sleep 600 & echo $! >pid; wait' };
const IMPATIENT = ['-e', '{ "ansible_ssh_extra_args": "-o ServerAliveInterval=1 -o ServerAliveCountMax=1" }'];

function fakeClock(...toFake) {
  vi.useFakeTimers({ toFake });
  onTestFinished(() => void vi.useRealTimers());
}

describe('the stated times', () => {
  test('a silent link is given up after 40 s', async () => {
    const server = await serve();
    fakeClock('setInterval', 'clearInterval');
    const shell = connectTo(server).shell();
    await shell.run('true');
    server.freezeLinks();
    const failed = vi.fn();
    const waiting = shell.run('true').catch(failed);
    await vi.advanceTimersByTimeAsync(39_000);
    expect(failed).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1000);
    await waiting;
    expect(failed.mock.calls[0][0].message).toContain('Keepalive timeout');
  });

  test('a login that gives no shell is given up after 60 s', async () => {
    const stuck = await new LocalTransport().start('echo Press a key; cat >/dev/null');
    fakeClock('setTimeout', 'clearTimeout');
    const starting = startShell({ start: async () => stuck }, undefined).catch((error) => error.message);
    await new Promise((heard) => stuck.stdout.once('data', heard));
    await vi.advanceTimersByTimeAsync(60_000);
    expect(await starting).toMatch(/^The login gave no shell in 60 s/);
  });
});

describe('the other hosts get to the end', () => {
  async function twoHosts(play, { n1 = {}, files = {} } = {}) {
    const project = await sshProject(play, { hosts: { n1, n2: {} }, files });
    const done = () => ['n1', 'n2'].filter((host) => existsSync(project.on(host, 'done')));
    return { ...project, done };
  }

  test('when one never answers the connection', async () => {
    const files = { 'host_vars/n1.yml': `{ ansible_port: ${(await silentPort()).port}, ansible_timeout: 1 }` };
    const { run, done } = await twoHosts({ tasks: [{ ping: null }, DONE] }, { files });
    expect(await run()).toMatchObject({ code: 4, stdout: expect.stringMatching(/n1.*timed out after 1 s/) });
    expect(done()).toEqual(['n2']);
  });

  test("when one's link goes silent in a task", async () => {
    const { run, done, on, servers } = await twoHosts({ tasks: [{ ...LONG, ...ON_N1 }, DONE] });
    const running = run(...IMPATIENT, '-e', 'ansible_timeout=30');
    await pidIn(on('n1', 'pid'));
    servers.n1.freezeLinks();
    expect(await running).toMatchObject({ code: 4, stdout: expect.stringMatching(/n1.*Keepalive timeout/) });
    expect(done()).toEqual(['n2']);
  });

  test.each([
    ['its login', [{ ping: null }], { profile: STUCK_LOGIN }],
    ['a command', [LONG], {}],
    ['a read', [MAKE_PIPE, STUCK_READ], {}],
  ])('once `timeout` ends one that is stuck in %s', async (_, steps, n1) => {
    const stuck = [...steps.slice(0, -1), { ...steps.at(-1), timeout: 1 }];
    const { run, done } = await twoHosts({ tasks: [{ block: stuck, ...ON_N1 }, DONE] }, { n1 });
    expect(await run()).toMatchObject({ code: 2, stdout: expect.stringMatching(/n1.*did not end within 1 s/) });
    expect(done()).toEqual(['n2']);
  });

  test('and a host that was stuck in a read can be rescued', async () => {
    const block = { block: [{ ...STUCK_READ, timeout: 1 }], rescue: [{ stat: { path: '.' } }, DONE] };
    const { run, on } = await sshProject({ tasks: [MAKE_PIPE, block] });
    expect((await run()).code).toBe(0);
    expect(existsSync(on('n1', 'done'))).toBe(true);
  });

  test("with a play's `timeout`, which holds for each task", async () => {
    const { run, done, on } = await twoHosts({ timeout: 3, tasks: [{ ...LONG, ...ON_N1 }, DONE] });
    expect([(await run()).code, done()]).toEqual([2, ['n2']]);
    await ends(await pidIn(on('n1', 'pid')));
  });

  test('with the free strategy, while one is still stuck', async () => {
    const { start, done, on } = await twoHosts({
      tasks: [{ shell: 'until [ -e go ]; do sleep 0.1; done', ...ON_N1 }, DONE],
    });
    const running = start(['run', 'play.yml'], { env: { ANSIBLE_STRATEGY: 'free' } });
    await appears(on('n2', 'done'));
    expect(done()).toEqual(['n2']);
    writeFileSync(on('n1', 'go'), '');
    expect([(await running).code, done()]).toEqual([0, ['n1', 'n2']]);
  });
});

describe('a command that may have run is not sent again', () => {
  const COUNTED = { shell: `echo ran >>log; ${LONG.shell}` };

  test.each([
    ['alone', COUNTED, 'cutLinks'],
    ['on a silent link', COUNTED, 'freezeLinks'],
    ['with `retries`', { ...COUNTED, retries: 3, delay: 0 }, 'cutLinks'],
    ['with `async`', { ...COUNTED, async: 600, poll: 1 }, 'cutLinks'],
    ['with a large `stdin`', { shell: { cmd: COUNTED.shell, stdin: "{{ 'x' * 100000 }}" } }, 'cutLinks'],
  ])('%s, and the next task connects anew', async (_, task, fault) => {
    const { run, on, read, servers } = await sshProject({ tasks: [{ ...task, ignore_unreachable: true }, DONE] });
    const running = run(...(fault === 'freezeLinks' ? IMPATIENT : []));
    const pid = await pidIn(on('n1', 'pid'));
    servers.n1[fault]();
    expect(await running).toMatchObject({ code: 0, stdout: expect.stringContaining('UNREACHABLE') });
    expect([read('n1', 'log'), read('n1', 'done'), servers.n1.counts.connections]).toEqual(['ran\n', '', 2]);
    servers.n1.cutLinks();
    await ends(pid);
  });
});

test.each(['cutLinks', 'freezeLinks'])('an upload fails on %s, and leaves nothing', async (fault) => {
  // The host takes the start of the file, and then no more until it is told to.
  const slowCat = 'cat() { head -c 1000; : >started; until [ -e go ]; do sleep 0.1; done; command cat; }';
  const server = await serve();
  const sshArgs = fault === 'freezeLinks' ? ['-oServerAliveInterval=1', '-oServerAliveCountMax=1'] : [];
  const shell = connectTo(server, { sshArgs }).shell();
  await shell.run('mkdir out');
  const host = new RealHost({ run: (script, options) => shell.run(`${slowCat}\n${script}`, options) });
  const source = bytesSource(randomBytes(20_000_000));
  const failure = host.apply({ kind: 'write', path: 'out/file', source }).catch((error) => error.name);
  await appears(`${server.home}/started`);
  server[fault]();
  expect(await failure).toBe('UnreachableError');
  server.cutLinks();
  writeFileSync(`${server.home}/go`, '');
  await expect.poll(() => readdirSync(`${server.home}/out`), PATIENTLY).toEqual([]);
});
