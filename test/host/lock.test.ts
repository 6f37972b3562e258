import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { tryLock } from '../../src/host/lock.ts';
import { Connection } from '../../src/host/shell/connection.ts';
import { LocalTransport } from '../../src/transport/local.ts';
import { scratch } from '../support/scratch.ts';
import { connectTo, serve } from '../transport/ssh/support.ts';
import { connect, PATIENTLY, pidIn, text } from './shell/support.ts';

const pathOf = (program: string) => String(spawnSync(`command -v ${program}`, { shell: true }).stdout).trim();
const isFree = (directory, name = 'job') =>
  spawnSync('flock', ['-n', join(directory, `${name}.lock`), 'true']).status === 0;
const freed = (directory) => expect.poll(() => isFree(directory), PATIENTLY).toBe(true);

async function lock(connection, directory, { name = 'job', note = 'me' } = {}) {
  const pin = await connection.pin();
  return { pin, holder: await tryLock(pin, { name, directory, note }) };
}

describe.runIf(pathOf('flock')).each(['dash', 'bash', 'busybox'].filter(pathOf))('with %s as /bin/sh', (program) => {
  function open(leaseSeconds?: number) {
    const binSh = join(scratch(), 'sh');
    symlinkSync(pathOf(program), binSh);
    const local = new LocalTransport();
    const shells = [];
    const start = async (command) => {
      shells.push(await local.start(command.replaceAll('/bin/sh', binSh)));
      return shells.at(-1);
    };
    const connection = new Connection({ start, close: () => local.close() }, leaseSeconds);
    onTestFinished(() => connection.close());
    return { connection, shells, directory: join(scratch(), "it's $(here)") };
  }

  test('the second is given the note of the first, until that lets go', async () => {
    const [{ connection, directory }, other] = [open(), open()];
    const note = "a 'b' $(c) \\n %s é";
    const first = await lock(connection, directory, { note });
    expect(first.holder).toBeUndefined();
    expect(statSync(join(directory, 'job.lock')).mode & 0o777).toBe(0o600);
    expect((await lock(other.connection, directory)).holder).toBe(note);
    expect((await lock(connection, directory)).holder).toBe(note);
    first.pin.remove();
    await freed(directory);
  });

  test('six locks and short scripts share one shell, and the seventh takes another', async () => {
    const { connection, directory, shells } = open();
    const names = [...'abcdef'];
    await Promise.all(names.map((name) => lock(connection, directory, { name })));
    await connection.shell().run('true');
    expect(shells).toHaveLength(1);
    await lock(connection, directory, { name: 'g' });
    expect([...names, 'g'].filter((name) => isFree(directory, name))).toEqual([]);
  });

  test.each([false, true])('a daemon does not inherit it (exclusive: %s)', async (exclusive) => {
    const { connection, directory } = open();
    const { pin } = await lock(connection, directory);
    const file = join(scratch(), 'pid');
    await connection.shell().run(`sleep 60 >/dev/null 2>&1 & echo $! >${file}`, { exclusive });
    const pid = await pidIn(file);
    onTestFinished(() => void process.kill(pid));
    expect(isFree(directory)).toBe(false);
    pin.remove();
    await freed(directory);
  });

  test('it outlasts its lease while the controller is heard, and no longer', async () => {
    const { connection, directory, shells } = open(0.9);
    const { pin } = await lock(connection, directory);
    await connection.shell().run('sleep 1.1', { exclusive: true });
    expect(isFree(directory)).toBe(false);
    shells[0].stdin.cork();
    await once(pin.lost, 'abort');
    await freed(directory);
  });

  test('a folder that cannot be made is an error, and the shell lives on', async () => {
    const { connection, shells } = open();
    await expect(lock(connection, join(scratch({ file: '' }), 'file/locks'))).rejects.toThrow("take the lock 'job'");
    expect((await text(connection.shell(), 'echo ok')).stdout).toBe('ok\n');
    expect(shells).toHaveLength(1);
  });
});

test('a host without flock says so', async () => {
  const PATH = scratch();
  symlinkSync(pathOf('cat'), join(PATH, 'cat'));
  const connection = connect(new LocalTransport({ env: { PATH } }));
  const directory = scratch({ 'job.lock': '' });
  await expect(lock(connection, directory)).rejects.toThrow('the host has no flock');
  expect(readFileSync(join(directory, 'job.lock'), 'utf8')).toBe('');
});

describe.runIf(pathOf('flock'))('over SSH', () => {
  test('it ends with the link', async () => {
    const [server, directory] = [await serve(), scratch()];
    const { pin } = await lock(connectTo(server), directory);
    server.cutLinks();
    await once(pin.lost, 'abort');
    await freed(directory);
  });

  test('MaxSessions 2 leaves room for long commands and big files', async () => {
    const [connection, directory] = [connectTo(await serve({ maxSessions: 2 })), scratch()];
    await lock(connection, directory);
    const options = [{ exclusive: true }, { stdin: Buffer.alloc(2 ** 20) }, { exclusive: true }];
    const results = await Promise.all(options.map((each) => text(connection.shell(), 'wc -c', each)));
    expect(results.map(({ stdout }) => Number(stdout))).toEqual([0, 2 ** 20, 0]);
    expect(isFree(directory)).toBe(false);
  });

  test('MaxSessions 1 is an error, not a hang', async () => {
    const connection = connectTo(await serve({ maxSessions: 1 }));
    await lock(connection, scratch());
    await expect(connection.shell().run('true', { exclusive: true })).rejects.toMatchObject({
      mend: expect.stringContaining('MaxSessions'),
    });
  });
});
