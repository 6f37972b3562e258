import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PATIENTLY, pidIn } from '../../host/shell/support.ts';
import { httpServer } from '../../support/http-server.ts';
import { scratch } from '../../support/scratch.ts';
import { sshProject } from '../../support/ssh-project.ts';
import { appears, ends, MAKE_PIPE, pathOf, prints, STUCK_LOGIN, STUCK_READ, silentPort } from './support.ts';

const LONG = { shell: 'sleep 600 & echo $! >pid; wait' };
const NEVER = { shell: ': >never' };

async function interrupt(running, signal = 'SIGINT') {
  running.child.kill(signal);
  const { code, stdout, stderr } = await running;
  expect({ code, stdout }).toEqual({ code: 130, stdout: expect.stringContaining('PLAY RECAP') });
  expect(stderr).not.toMatch(/\n\s+at .*\.js/);
  return { stdout, stderr };
}

describe('Ctrl-C prints the recap and exits 130', () => {
  test.each(['SIGINT', 'SIGTERM'])("%s ends each host's command, and no rescue or later task runs", async (signal) => {
    const tasks = [{ ping: null }, { block: [{ ...LONG, ignore_errors: true }], rescue: [NEVER], always: [NEVER] }];
    const { run, on, cwd } = await sshProject({ tasks }, { hosts: { n1: {}, n2: {} } });
    const running = run('--junit', 'report.xml');
    const pids = await Promise.all(['n1', 'n2'].map((host) => pidIn(on(host, 'pid'))));
    expect((await interrupt(running, signal)).stdout).toMatch(/n1 +: ok=1 .*\nn2 +: ok=1 /);
    await Promise.all(pids.map(ends));
    expect(existsSync(on('n1', 'never'))).toBe(false);
    expect(readFileSync(join(cwd, 'report.xml'), 'utf8')).toContain('The run was interrupted');
  });

  test('and ends a command that ignores SIGTERM', async () => {
    const { run, on } = await sshProject({ tasks: [{ shell: `trap "" TERM; ${LONG.shell}` }] });
    const running = run();
    const pid = await pidIn(on('n1', 'pid'));
    await interrupt(running);
    await ends(pid);
  });

  test('and ends an async command that is waited for', async () => {
    const { run, on } = await sshProject({ tasks: [{ ...LONG, async: 600, poll: 1 }] });
    const running = run();
    const pid = await pidIn(on('n1', 'pid'));
    await interrupt(running);
    await ends(pid);
  });

  test.runIf(pathOf('flock'))('while it waits for a lock, and while it holds one, which is then free', async () => {
    const { run, on } = await sshProject({ lock: 'job', tasks: [LONG] });
    const isFree = () => spawnSync('flock', ['-n', on('n1', 'job.lock'), 'true']).status === 0;
    const holder = run();
    await pidIn(on('n1', 'pid'));
    const waiter = run();
    await prints(waiter, 'is held by');
    await interrupt(waiter);
    expect(isFree()).toBe(false);
    await interrupt(holder);
    expect(isFree()).toBe(true);
  });

  test('while it connects', async () => {
    const { port, reached } = await silentPort();
    const running = (await sshProject({ tasks: [NEVER] })).run('-e', `ansible_port=${port}`, '--timeout', '600');
    await reached;
    await interrupt(running);
  });

  test('while it logs in', async () => {
    const { run, on } = await sshProject({ tasks: [NEVER] }, { hosts: { n1: { profile: STUCK_LOGIN } } });
    const running = run();
    await appears(on('n1', 'logging-in'));
    await interrupt(running);
  });

  test('on a silent link', async () => {
    const { run, on, servers } = await sshProject({ tasks: [LONG] });
    const running = run('-e', '{ "ansible_ssh_extra_args": "-o ServerAliveInterval=0" }');
    await pidIn(on('n1', 'pid'));
    servers.n1.freezeLinks();
    await interrupt(running);
  });

  test.each([
    ['a read that never answers', STUCK_READ],
    ['a pause', { pause: { seconds: 600 } }],
    ['the delay of a retry', { command: 'false', retries: 3, delay: 600 }],
    ['wait_for', { wait_for: { path: 'absent', timeout: 600 } }],
  ])('in %s', async (_, task) => {
    const running = (await sshProject({ tasks: [MAKE_PIPE, { name: 'Wait', ...task }] })).run();
    await prints(running, 'TASK [Wait]');
    await interrupt(running);
  });

  test.each(['controller', ...(pathOf('curl') ? ['node'] : [])])(
    'in a download on the %s, of which nothing stays',
    async (download_on) => {
      const stall = (_, response) => response.writeHead(200, { 'content-length': 1e6 }).write(Buffer.alloc(1e5));
      const { url, requests } = await httpServer({ '/file': stall });
      const manifest = [{ url: `${url}/file`, path: '{{ home }}/out/file', tag: 'install' }];
      const tasks = [{ command: 'mkdir out' }, { content: { manifest, download_on } }];
      const { start, on } = await sshProject({ tasks });
      const cache = scratch();
      const running = start(['run', 'play.yml'], { env: { SLIPWAY_CACHE: cache } });
      await expect.poll(() => requests.length, PATIENTLY).toBeGreaterThan(0);
      await interrupt(running);
      await expect.poll(() => readdirSync(on('n1', 'out')), PATIENTLY).toEqual([]);
      expect(readdirSync(cache, { recursive: true }).filter((name) => name.includes('partial'))).toEqual([]);
    },
  );

  test('before a new file is in place, which leaves the old one and nothing beside it', async () => {
    const validate = `sh -c '${LONG.shell}' %s`;
    const tasks = [
      { copy: { content: 'old', dest: 'out/file' } },
      { copy: { content: 'new', dest: 'out/file', validate } },
    ];
    const { run, on, read } = await sshProject({ tasks: [{ command: 'mkdir out' }, ...tasks] });
    const running = run();
    await pidIn(on('n1', 'pid'));
    await interrupt(running);
    await expect.poll(() => readdirSync(on('n1', 'out')), PATIENTLY).toEqual(['file']);
    expect(read('n1', 'out/file')).toBe('old');
  });
});

test('a second Ctrl-C exits at once, and the command still ends', async () => {
  const { run, on, servers } = await sshProject({ tasks: [LONG] });
  const running = run();
  const pid = await pidIn(on('n1', 'pid'));
  servers.n1.freezeLinks();
  running.child.kill('SIGINT');
  running.child.kill('SIGTERM');
  expect(await running).toMatchObject({ code: 130, stdout: expect.not.stringContaining('PLAY RECAP') });
  servers.n1.cutLinks();
  await ends(pid);
});

describe('what an interrupted run owes', () => {
  const CHANGE = { copy: { content: 'new', dest: 'app.conf' }, notify: ['Reload', 'Restart'] };
  const owed = (stderr) =>
    [...stderr.matchAll(/The handler '(\w+)' is still owed on ([^.]+)/g)].map(([, ...said]) => said);
  const handlers = (restart) => [
    { name: 'Reload', command: 'true' },
    { name: 'Restart', ...restart },
    { name: 'Idle', ...NEVER },
  ];

  test.each([
    ['before the handlers', [CHANGE, LONG], NEVER, ['Reload', 'Restart']],
    ['in a handler', [CHANGE], LONG, ['Restart']],
    ['in the task that notifies', [{ ...LONG, notify: 'Restart' }], NEVER, ['Restart']],
  ])('is named when it stops %s', async (_, tasks, restart, names) => {
    const { run, on } = await sshProject({ tasks, handlers: handlers(restart) }, { hosts: { n1: {}, n2: {} } });
    const running = run();
    await Promise.all(['n1', 'n2'].map((host) => pidIn(on(host, 'pid'))));
    expect(owed((await interrupt(running)).stderr)).toEqual(names.map((name) => [name, 'n1, n2']));
  });

  test('is named for a host that fails, unless handlers are forced or the play ends the host', async () => {
    const tasks = [{ command: 'true', notify: 'Restart' }, { meta: 'end_host', when: 'ends' }, { command: 'false' }];
    const { run } = await sshProject({ tasks, vars: { ends: false }, handlers: handlers(NEVER) });
    const runs = await Promise.all([run(), run('--force-handlers'), run('-e', '{ "ends": true }')]);
    expect(runs.map(({ stderr }) => owed(stderr))).toEqual([[['Restart', 'n1']], [], []]);
  });

  test.each(['SIGINT', 'SIGKILL'])("is made up by the next run, if it is a manifest's restart (%s)", async (signal) => {
    const bin = scratch({
      systemctl: `#!/bin/sh
        [ "$1" = show ] && exec printf 'LoadState=loaded\\nActiveState=active\\n'
        [ ! -e slow ] || { ${LONG.shell}; }
        echo "$*" >>log`,
    });
    chmodSync(join(bin, 'systemctl'), 0o755);
    const manifest = [{ name: 'app.conf', path: '{{ home }}/etc', tag: 'file', restart: 'app' }];
    const { run, on, read } = await sshProject(
      { tasks: [{ content: { manifest } }] },
      { hosts: { n1: { env: { PATH: `${bin}:${process.env.PATH}` } } }, files: { 'files/app.conf': 'new' } },
    );
    writeFileSync(on('n1', 'slow'), '');
    const running = run();
    const pid = await pidIn(on('n1', 'pid'));
    running.child.kill(signal);
    await Promise.all([running, ends(pid)]);
    rmSync(on('n1', 'slow'));
    expect((await run()).stdout).toContain('changed=1');
    expect((await run()).stdout).toContain('changed=0');
    expect(read('n1', 'log')).toBe('try-restart -- app.service\n');
  });
});
