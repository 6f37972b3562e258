import { execSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BecomeError } from '../../../src/host/shell/connection.ts';
import { LocalTransport } from '../../../src/transport/local.ts';
import { scratch } from '../../support/scratch.ts';
import { connect, text } from './support.ts';

const PASSWORD = `p'a"ss $(word)`;
const NO_TTY = 'sudo: sorry, you must have a tty to run sudo';
/** It wraps the prompt in words of its own, as sudo-rs does. */
const SUDO = `#!/bin/sh
echo "$*" >>calls
while [ "$1" != -- ]; do case $1 in -p) prompt=$2 ;; -u) user=$2 ;; esac; shift; done; shift
[ -z "$REFUSAL" ] || { echo "$REFUSAL" >&2; exit 1; }
[ -z "$REQUIRETTY" ] || (: </dev/tty) 2>/dev/null || { echo '${NO_TTY}' >&2; exit 1; }
while [ "$answer" != "$PASSWORD" ]; do
  [ -n "$prompt" ] || { echo 'sudo: a password is required' >&2; exit 1; }
  printf '[sudo: %s] Password: ' "$prompt" >&2
  IFS= read -r answer || exit 1
done
HOME=/home/$user exec "$@"
`;

const SU = `#!/bin/sh
echo "su $1 $2" >>calls
while [ "$1" != -c ]; do shift; done
printf 'Passwort: ' >&2
IFS= read -r answer
[ "$answer" = "$PASSWORD" ] || { echo 'su: Authentication failure' >&2; exit 1; }
exec /bin/sh -c "$2"
`;

function withSudo(env: NodeJS.ProcessEnv) {
  const cwd = scratch({ sudo: SUDO, su: SU, calls: '' });
  for (const name of ['sudo', 'su']) chmodSync(join(cwd, name), 0o755);
  const connection = connect(new LocalTransport({ cwd, env: { PATH: `${cwd}:${process.env.PATH}`, ...env } }));
  return { connection, calls: () => readFileSync(join(cwd, 'calls'), 'utf8').split('\n').slice(0, -1) };
}

test.each([
  ['no password', {}, undefined],
  ['a password', { PASSWORD }, PASSWORD],
  ['a password that it does not ask for', {}, PASSWORD],
])('sudo runs once, with %s', async (_, env, password) => {
  const { connection, calls } = withSudo(env);
  for (const _ of [1, 2]) {
    const result = await text(connection.shell({ user: 'app', password }), 'echo $HOME');
    expect(result).toEqual({ code: 0, stdout: '/home/app\n', stderr: '' });
  }
  expect(calls()).toEqual([expect.stringMatching(/^-H /)]);
  expect(calls()[0]).not.toContain('(word)');
});

test('the login user needs no sudo', async () => {
  const { connection, calls } = withSudo({});
  expect((await connection.shell({ user: userInfo().username }).run('true')).code).toBe(0);
  expect(calls()).toEqual([]);
});

test.each([
  [{ PASSWORD }, undefined, /password is required/, /--ask-become-pass/],
  [{ PASSWORD }, 'wrong', /refused the password/, /--ask-become-pass/],
  [{ REFUSAL: 'me is not in the sudoers file.' }, undefined, /not in the sudoers/, /Allow the login user/],
  [{ REFUSAL: 'sudo: unknown user app' }, undefined, /unknown user/, /become_user/],
])('%o with password %s fails every waiting script after one try', async (env, password, message, mend) => {
  const { connection, calls } = withSudo(env);
  const shell = connection.shell({ user: 'app', password });
  const errors = await Promise.all([1, 2, 3].map(() => shell.run('true', { exclusive: true }).catch((error) => error)));
  for (const error of errors) {
    expect(error).toBeInstanceOf(BecomeError);
    expect(error.message).toMatch(message);
    expect(error.mend).toMatch(mend);
  }
  expect(calls()).toHaveLength(1);
  expect((await connection.shell().run('true')).code).toBe(0);
});

describe.runIf(process.platform === 'linux')('with requiretty', () => {
  test('sudo gets a terminal, which the streams go round and commands do not see', async () => {
    const { connection, calls } = withSudo({ REQUIRETTY: 'yes', PASSWORD });
    const shell = connection.shell({ user: 'app', password: PASSWORD });
    const stdin = Buffer.concat([Buffer.from('\r\n\x03\x04\x1a'), randomBytes(1_000_000)]);
    const { code, stdout, stderr } = await shell.run('cat; printf "a\\nb" >&2; exit 3', { stdin });
    expect([code, stdout.equals(stdin), String(stderr)]).toEqual([3, true, 'a\nb']);
    expect((await text(shell, 'cat /dev/tty')).stderr).toMatch(/No such device/);
    // The stream took a shell to itself, and the second was not refused first.
    expect(calls()).toHaveLength(3);
  });

  test('a sudo that refuses the terminal too is not tried for ever', async () => {
    const { connection, calls } = withSudo({ REFUSAL: NO_TTY });
    const error = await connection
      .shell({ user: 'app' })
      .run('true')
      .catch((error) => error);
    expect(error.mend).toMatch(/!requiretty/);
    expect(calls()).toHaveLength(2);
  });
});

test("a stream's answer is not lost when the shell ends before the cats that carry it", async () => {
  const folder = scratch({ cat: '#!/bin/sh\nwhile IFS= read -r line; do sleep 0.7; echo "$line"; done\n' });
  chmodSync(join(folder, 'cat'), 0o755);
  const shell = connect(new LocalTransport({ env: { PATH: `${folder}:${process.env.PATH}` } })).shell();
  const { code, stdout } = await text(shell, 'wc -c', { stdin: Buffer.alloc(300_000) });
  expect([code, stdout.trim()]).toEqual([0, '300000']);
});

test('a missing sudo is named', async () => {
  const PATH = scratch();
  symlinkSync(String(execSync('command -v id')).trim(), join(PATH, 'id'));
  const shell = connect(new LocalTransport({ env: { PATH } })).shell({ user: 'app' });
  await expect(shell.run('true')).rejects.toThrow('Cannot become app: sudo is not installed');
});

test('flags take the place of -H, and each set has shells of its own', async () => {
  const { connection, calls } = withSudo({});
  for (const flags of [undefined, ['-E', '-S']]) await connection.shell({ user: 'app', flags }).run('true');
  expect(calls()).toEqual([expect.stringMatching(/^-H -n -u app /), expect.stringMatching(/^-E -n -u app /)]);
});

test('su is given the password when it asks, in any language', async () => {
  const { connection, calls } = withSudo({ PASSWORD });
  const shell = (password) => connection.shell({ method: 'su', program: ['su', '-'], user: 'app', password });
  expect(await text(shell(PASSWORD), 'echo in')).toEqual({ code: 0, stdout: 'in\n', stderr: '' });
  expect(calls()).toEqual(['su - app']);
  await expect(shell('wrong').run('true')).rejects.toThrow('Authentication failure');
  await expect(shell(undefined).run('true')).rejects.toThrow('su asks for a password');
});
