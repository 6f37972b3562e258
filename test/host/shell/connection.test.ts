import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sh } from '../../../src/base/shell-words.ts';
import { LocalTransport } from '../../../src/transport/local.ts';
import { UnreachableError } from '../../../src/transport/transport.ts';
import { scratch } from '../../support/scratch.ts';
import { connect, isRunning, PATIENTLY, pidIn, text } from './support.ts';

const pathOf = (program: string) => String(spawnSync(`command -v ${program}`, { shell: true }).stdout).trim();
const SHELLS = ['dash', 'bash', 'busybox'].filter(pathOf);

describe.each(SHELLS)('with %s as /bin/sh', (program) => {
  function open() {
    const home = scratch();
    const binSh = join(scratch(), 'sh');
    symlinkSync(pathOf(program), binSh);
    const local = new LocalTransport({ cwd: home, env: { PATH: process.env.PATH, TMPDIR: join(home, 'missing') } });
    const commands: string[] = [];
    const connection = connect({
      start(command) {
        commands.push(command);
        return local.start(command.replaceAll('/bin/sh', binSh));
      },
      close: () => local.close(),
    });
    return { home, commands, connection, shell: connection.shell() };
  }

  test.each([false, true])('no script disturbs the next (exclusive: %s)', async (exclusive) => {
    const { shell, home } = open();
    const state = 'pwd; umask; env | grep -v "^_=" | sort; echo "$# $x"; set | grep -a "^_slip"';
    const before = await text(shell, state);
    const cases: [string, object][] = [
      ['printf out; printf err >&2; exit 3', { code: 3, stdout: 'out', stderr: 'err' }],
      ['echo o >/dev/stdout; echo e >/dev/stderr', { code: 0, stdout: 'o\n', stderr: 'e\n' }],
      ['cat; read line', { code: 1, stdout: '' }],
      ['if', { code: 2 }],
      ["echo 'open", { code: 2 }],
      ['-x', { code: 127 }],
      ['', { code: 0 }],
      ['cat <<E\né\nE\n# comment', { stdout: 'é\n' }],
      ['cd /; umask 777; export x=1; set -eux; trap "echo bye" EXIT', { stdout: 'bye\n' }],
      ['exec >&- 2>&-', { code: 0 }],
      ['true & wait', { code: 0 }],
    ];
    for (const [script, result] of cases)
      expect(await text(shell, script, { exclusive }), script).toMatchObject(result);
    expect(await text(shell, state)).toEqual(before);
    expect(readdirSync(home)).toEqual([]);
  });

  test('any bytes go in and come out', async () => {
    const { shell } = open();
    const awkward = fc.string({ unit: fc.constantFrom(...'-%s\\0\'"\n\0$`é1') }).map((each) => Buffer.from(each));
    const property = fc.asyncProperty(awkward, async (stdin) => {
      expect((await shell.run('cat', { stdin })).stdout).toEqual(stdin);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
    for (const stdin of [randomBytes(20_000), randomBytes(1_000_000)]) {
      for (const exclusive of [false, true]) {
        expect((await shell.run('cat >&2', { stdin, exclusive })).stderr.equals(stdin)).toBe(true);
        expect(await text(shell, 'echo unread', { stdin, exclusive })).toEqual({
          code: 0,
          stdout: 'unread\n',
          stderr: '',
        });
      }
    }
  });

  test('one shell does one thing at a time, and pipelined scripts keep their order', async () => {
    const { shell, commands } = open();
    const numbers = Array.from({ length: 30 }, (_, index) => `${index}\n`);
    await Promise.all(numbers.map((line) => shell.run(sh`printf %s ${line} >>log`)));
    expect((await text(shell, 'cat log', { exclusive: true })).stdout).toBe(numbers.join(''));
    await shell.run('true');
    if (process.platform === 'linux') expect(commands).toHaveLength(1);
  });

  test('an exclusive script holds up nothing else', async () => {
    const { shell } = open();
    await shell.run('mkfifo pipe');
    const reader = text(shell, 'cat pipe', { exclusive: true });
    await shell.run('echo hello >pipe');
    expect((await reader).stdout).toBe('hello\n');
  });

  test.each(['sh -c "$loop" &', 'sh -c "$loop" >/dev/null 2>&1 &', 'timeout 60 sh -c "$loop" &'])(
    'the daemon of `%s` is not heard, and outlives later scripts',
    async (start) => {
      const { shell, home, connection } = open();
      const loop = 'trap "" PIPE; echo $$ >daemon; while sleep 0.01; do echo noise; echo noise >&2; done';
      await shell.run(`loop='${loop}'; ${start}`, { exclusive: true });
      const daemon = await pidIn(join(home, 'daemon'));
      onTestFinished(() => void process.kill(daemon));
      expect(await text(shell, 'sleep 0.05')).toEqual({ code: 0, stdout: '', stderr: '' });
      const later = shell.run('echo $$ >later; sleep 60', { exclusive: true }).catch((error) => error);
      await pidIn(join(home, 'later'));
      await connection.close();
      expect(await later).toBeInstanceOf(UnreachableError);
      expect(isRunning(daemon)).toBe(true);
    },
  );

  test('a script that is stopped gets one SIGTERM, and can clean up', async () => {
    const { shell, home } = open();
    const controller = new AbortController();
    const script = `trap 'echo signal >>log' TERM; sleep 60 & echo $! >child; wait; sleep 0.2; echo clean >>log`;
    const result = shell.run(script, { exclusive: true, signal: controller.signal });
    await pidIn(join(home, 'child'));
    controller.abort(new Error('enough'));
    await expect(result).rejects.toThrow('enough');
    await expect.poll(() => readFileSync(join(home, 'log'), 'utf8'), PATIENTLY).toBe('signal\nclean\n');
  });

  test('a signal ends a script and its children, also those in another process group', async () => {
    const { shell, home } = open();
    const controller = new AbortController();
    const script = `timeout 60 sh -c 'echo $$ >child; exec sleep 60'; echo never`;
    const result = shell.run(script, { exclusive: true, signal: controller.signal });
    const child = await pidIn(join(home, 'child'));
    controller.abort(new Error('enough'));
    await expect(result).rejects.toThrow('enough');
    await expect.poll(() => isRunning(child), PATIENTLY).toBe(false);
    expect((await text(shell, 'echo next')).stdout).toBe('next\n');
  });
});

test('100 MB of output arrives whole', async () => {
  const { stdout } = await connect(new LocalTransport()).shell().run('head -c 100000000 /dev/zero');
  expect(stdout.length).toBe(100_000_000);
});

test('a script that kills its shell fails alone', async () => {
  const shell = connect(new LocalTransport()).shell();
  expect((await shell.run('kill 0', { exclusive: true })).code).toBe(143);
  expect((await shell.run('true')).code).toBe(0);
});

test('a stream that fails fails its script', async () => {
  const stdin = new Readable({ read: () => void stdin.destroy(new Error('bad disk')) });
  await expect(connect(new LocalTransport()).shell().run('cat', { stdin })).rejects.toThrow('bad disk');
});

test('a signal ends a script that reads a stream', async () => {
  const home = scratch();
  const controller = new AbortController();
  const options = { stdin: Readable.from(['x']), exclusive: true, signal: controller.signal };
  const shell = connect(new LocalTransport({ cwd: home })).shell();
  const result = shell.run('sleep 60 & echo $! >child; wait', options);
  const child = await pidIn(join(home, 'child'));
  controller.abort(new Error('enough'));
  await expect(result).rejects.toThrow('enough');
  await expect.poll(() => isRunning(child), PATIENTLY).toBe(false);
});

test('a NUL in a script is refused', async () => {
  await expect(connect(new LocalTransport()).shell().run('echo \0')).rejects.toThrow('NUL');
});
