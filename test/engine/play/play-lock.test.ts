import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PATIENTLY } from '../../host/shell/support.ts';
import { slipway } from '../../support/cli.ts';
import { play } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';
import { serve } from '../../transport/ssh/support.ts';

const locked = (tasks: string, more = '') => `- { hosts: all, lock: job, ${more} tasks: [${tasks}] }`;
const IS_HELD = `{ shell: "! flock -n {{ lock_directory }}/job.lock true" }`;
const KILL_HOLDER =
  'for fd in /proc/[0-9]*/fd/4; do [ $fd -ef {{ lock_directory }}/job.lock ] && kill -9 $(echo $fd | cut -d/ -f3); done';
const warnings = (events) => events.filter(({ type }) => type === 'warning').map(({ message }) => message);

/** Each host has a folder of locks to itself, as if it were a machine. */
function machines(variables = {}) {
  const shared = scratch({ 'a/job.lock': '', 'b/job.lock': '' });
  const lock_directory = `${shared}/{{ inventory_hostname }}`;
  return { shared, hosts: 'a,b', extraVars: [JSON.stringify({ shared, lock_directory, ...variables })] };
}

/** Holds a lock from outside, and gives a way to let go. */
async function hold(file: string) {
  const child = spawn('flock', [file, 'sh', '-c', 'echo; read -r _']);
  await once(child.stdout, 'data');
  onTestFinished(() => void child.stdin.end());
  return () => child.stdin.end();
}

test.each(['../x', '"{{ x }}"', '[a]', 'true'])('lock: %s is refused', async (name) => {
  await expect(play(`- { hosts: all, lock: ${name} }`)).rejects.toThrow("'lock' must be a plain name");
});

describe.runIf(spawnSync('flock', ['--help']).error === undefined)('a play with a lock', () => {
  test('holds it through its handlers, frees it for the next play, and counts nothing for it', async () => {
    const first = locked('{ command: "true", notify: h }', `handlers: [${IS_HELD.replace('{ ', '{ name: h, ')}],`);
    const second = '- { hosts: all, tasks: [{ shell: "flock -w 10 {{ lock_directory }}/job.lock true" }] }';
    const { recap } = await play(`${first}\n${second}`, machines());
    expect(recap).toEqual({ a: { ok: 3, changed: 3 }, b: { ok: 3, changed: 3 } });
  });

  test.each([
    ['a plan', { options: { check: true } }],
    ['a run whose tags select nothing', { settings: { tagsRun: ['other'] } }],
  ])('leaves no trace in %s', async (_, how) => {
    const { status, dir } = await play(locked('{ ping: }', 'vars: { lock_directory: "{{ dir }}/locks" },'), how);
    expect([status, readdirSync(dir).includes('locks')]).toEqual(['ok', false]);
  });

  test.each(['linear', 'free'])('does not wait for itself under two names of one machine (%s)', async (strategy) => {
    const { recap } = await play(locked(IS_HELD, `strategy: ${strategy},`), machines({ lock_directory: scratch() }));
    expect(recap).toEqual({ a: { ok: 1, changed: 1 }, b: { ok: 1, changed: 1 } });
  });

  test.each([
    ['linear', { a: { failed: 1 }, b: { failed: 1 } }],
    ['free', { a: { ok: 1 }, b: { failed: 1 } }],
  ])('fails when the wait runs out, in spite of ignore_errors (%s)', async (strategy, expected) => {
    const setup = machines({ lock_timeout: 0 });
    await hold(join(setup.shared, 'b/job.lock'));
    const { recap, failures } = await play(locked('{ ping: }', `strategy: ${strategy}, ignore_errors: true,`), setup);
    expect(recap).toEqual(expected);
    expect(failures[0]).toMatchObject({
      message: "The lock 'job' on b is held by another process",
      mend: expect.stringContaining('lock_timeout'),
    });
  });

  test('holds no lock while it waits for another', async () => {
    const setup = machines();
    const letGo = await hold(join(setup.shared, 'b/job.lock'));
    const events = [];
    const running = play(locked(IS_HELD), { ...setup, options: { listener: (event) => events.push(event) } });
    await expect.poll(() => warnings(events), PATIENTLY).toHaveLength(1);
    (await hold(join(setup.shared, 'a/job.lock')))();
    letGo();
    expect((await running).status).toBe('ok');
  });

  test('stops waiting when it is interrupted', async () => {
    const setup = machines();
    await hold(join(setup.shared, 'b/job.lock'));
    const stop = new AbortController();
    const options = { signal: stop.signal, listener: ({ type }) => type === 'warning' && stop.abort() };
    expect(await play(locked('{ ping: }'), { ...setup, options })).toMatchObject({ status: 'interrupted', recap: {} });
  });

  test('runs that take the same hosts in any order neither interleave nor block each other', async () => {
    const setup = machines();
    const tasks = ['in', 'out'].map((word) => `{ shell: "echo ${word} >>{{ lock_directory }}/log" }`).join();
    const orders = ['sorted', 'reverse_sorted', 'shuffle'];
    await Promise.all(orders.map((order) => play(locked(tasks, `order: ${order},`), setup)));
    for (const host of 'ab') expect(readFileSync(join(setup.shared, host, 'log'), 'utf8')).toBe('in\nout\n'.repeat(3));
  });

  test('takes it again after it resets the connection', async () => {
    const { recap } = await play(locked(`{ meta: reset_connection }, ${IS_HELD}`), machines());
    expect(recap).toEqual({ a: { ok: 1, changed: 1 }, b: { ok: 1, changed: 1 } });
  });

  test('does not go on if another run has taken it meanwhile', async () => {
    const wait = "cd {{ lock_directory }}; flock job.lock sh -c 'while [ -e $PWD/job.lock ]; do sleep 0.1; done' &";
    const tasks = `{ shell: "${wait} until grep -q -- \\"-> FLOCK.* $! \\" /proc/locks; do sleep 0.1; done" }, { meta: reset_connection }, { debug: }`;
    const { said, failures } = await play(locked(tasks), { ...machines({ lock_timeout: 0 }), hosts: 'a,' });
    expect([said, failures[0].message]).toEqual([[], expect.stringContaining("The lock 'job' on a is held by")]);
  });

  test('does not go on once it has lost the lock', async () => {
    const block = `{ block: [{ shell: "${KILL_HOLDER}; sleep 600" }, { debug: }], rescue: [{ debug: }], always: [{ debug: }] }`;
    const { status, said, failures } = await play(locked(block, 'ignore_unreachable: true,'), machines());
    expect([status, said]).toEqual(['unreachable', []]);
    expect(failures[0].message).toContain("The lock 'job' was lost");
  });

  test('stops the command that is running when the lock is lost', async () => {
    const { failures } = await play(locked(`{ shell: "${KILL_HOLDER}; sleep 600" }`), { ...machines(), hosts: 'a,' });
    expect(failures.map(({ message }) => message)).toEqual([expect.stringContaining("The lock 'job' was lost")]);
  });

  test('over SSH, names its holder to a second process, which gets the lock when the first is killed', async () => {
    const { port, user, privateKeyFile, knownHostsFile } = await serve({ maxSessions: 2 });
    const task = '{ shell: "[ -e {{ lock_directory }}/in ] || { touch {{ lock_directory }}/in; sleep 600; }" }';
    const cwd = scratch({ 'play.yml': locked(task, 'gather_facts: false,') });
    const variables = {
      ansible_port: port,
      ansible_user: user,
      ansible_private_key_file: privateKeyFile,
      ansible_ssh_common_args: `-F none -o UserKnownHostsFile=${knownHostsFile}`,
      lock_directory: cwd,
    };
    writeFileSync(join(cwd, 'vars.json'), JSON.stringify(variables));
    const args = ['run', 'play.yml', '-i', '127.0.0.1,', '-e', '@vars.json'];
    const first = slipway(args, { cwd, env: { BUILD_URL: 'https://me:secret@ci.example/7/' } });
    onTestFinished(() => void first.child.kill('SIGKILL'));
    await expect.poll(() => existsSync(join(cwd, 'in')), PATIENTLY).toBe(true);

    const second = slipway(args, { cwd });
    let said = '';
    for (const stream of [second.child.stdout, second.child.stderr]) stream.on('data', (chunk) => (said += chunk));
    await expect.poll(() => said, PATIENTLY).toContain('Waiting for up to 600 s');
    expect(said).toMatch(
      new RegExp(`held by ${user}@\\S+ \\(pid ${first.child.pid}, \\S+play.yml, since .+ci.example/7/`),
    );
    expect(said).not.toContain('secret');
    first.child.kill('SIGKILL');
    expect((await second).code).toBe(0);
  });
});
