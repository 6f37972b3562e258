// Real sudo, sudo-rs and su, over each SSH client.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { sh } from '../../../src/base/shell-words.ts';
import { scratch } from '../../support/scratch.ts';
import { lab } from '../support/lab.ts';
import { CLIENTS, labLogin, play, played } from '../support/login.ts';
import { addressOf, Rig } from '../support/rig.ts';

const PASSWORD = `p'a"ss $(wörd)`;
const APP_PASSWORD = 'of the app';
const SUDO_RS = { ansible_become_exe: '/opt/sudo-rs/sudo' };

/** Each login user, and its sudoers. Debian's own has `use_pty`; the RHEL family's does not. */
const SUDOERS = {
  asked: 'asked ALL=(ALL) ALL',
  tty: 'Defaults:tty requiretty\ntty ALL=(ALL) NOPASSWD: ALL',
  ttyasked: 'Defaults:ttyasked requiretty, !use_pty\nttyasked ALL=(ALL) ALL',
  ttylogged: 'Defaults:ttylogged requiretty, log_output\nttylogged ALL=(ALL) ALL',
  stranger: '',
};

const rig = new Rig();
let node: string;

beforeAll(async () => {
  // Another rig may be booting its nodes.
  await vi.waitFor(() => lab.build('sudo-rs'), { timeout: 120_000, interval: 500 });
  [node] = await rig.boot(1);
  const users = Object.entries(SUDOERS).map(
    ([
      user,
      sudoers,
    ]) => sh`useradd -m -N -K HOME_MODE=0700 ${user}; cp -r ~ops/.ssh /home/${user}; chown -R ${user} /home/${user}
      echo ${`${user}:${PASSWORD}`} | chpasswd; echo ${sudoers} >/etc/sudoers.d/${user}`,
  );
  await lab.sh(node, `${users.join('\n')}\nuseradd -m -K HOME_MODE=0700 app; echo 'app:${APP_PASSWORD}' | chpasswd`);
  rig.regroup({ masters: [node] });
  const files = `src=${join(lab.paths.steps, 'sudo-rs/')} dest=/opt/sudo-rs mode=0755`;
  expect(await rig.slipway(['exec', 'all', '--become', '-m', 'copy', '-a', files])).toMatchObject({ code: 0 });
  // It reads this file in place of /etc/sudoers.
  await lab.sh(node, sh`chmod u+s ${SUDO_RS.ansible_become_exe}; echo ${SUDOERS.asked} >/etc/sudoers-rs`);
});
afterAll(() => rig.close());

describe.each(CLIENTS)('with $client', ({ chosen }) => {
  const as = (ansible_user: string, more = {}) =>
    [
      `web ansible_host=${addressOf(node)}`,
      { ...labLogin(), ...chosen, ansible_user, ansible_become: true, ...more },
    ] as const;
  const withPassword = { ansible_become_password: PASSWORD };

  test.each([
    ['sudo', 'ops', {}],
    ['sudo with a password', 'asked', withPassword],
    ['sudo with requiretty', 'tty', {}],
    ['sudo with requiretty and a password', 'ttyasked', withPassword],
    ['sudo with requiretty, a password and log_output', 'ttylogged', withPassword],
    ['sudo-rs with a password', 'asked', { ...SUDO_RS, ...withPassword }],
    ['su', 'stranger', { ansible_become_method: 'su', ansible_become_password: APP_PASSWORD }],
  ])('an unprivileged user gets and gives files through %s', async (_, user, variables) => {
    await lab.sh(node, 'rm -rf ~app/work');
    const big = Buffer.concat([Buffer.from('\r\n\x03\x04\x1a\0'), randomBytes(3_000_000)]);
    const files = {
      big,
      'greeting.j2': 'Hello {{ ansible_user }}\r\n',
      'who.sh': '#!/bin/sh\nid -un >"$1"\n',
      'pack.tgz': execFileSync('tar', ['-czf', '-', '-C', scratch({ packed: 'inside' }), 'packed']),
    };
    const tasks = [
      { file: { path: '~/work', state: 'directory' } },
      { copy: { src: 'big', dest: '~/work/big', mode: '0600' } },
      { template: { src: 'greeting.j2', dest: '~/work/greeting' } },
      { script: 'who.sh /home/app/work/who' },
      { unarchive: { src: 'pack.tgz', dest: '~/work' } },
      { fetch: { src: '/home/app/work/big', dest: 'back', flat: true } },
      { shell: 'printf "o\\nut"; printf "e\\nrr" >/dev/stderr; ! cat /dev/tty 2>/dev/null', register: 'streams' },
      { assert: { that: ['streams.stdout == out', 'streams.stderr == err'] }, vars: { out: 'o\nut', err: 'e\nrr' } },
    ];
    const { cwd, said } = await played(...as(user, { ...variables, ansible_become_user: 'app' }), tasks, { files });
    expect(readFileSync(join(cwd, 'back')).equals(big)).toBe(true);
    expect(said).not.toContain('wörd');
    expect(await lab.sh(node, 'cd ~app/work; stat -c %U * | uniq; cat greeting who packed')).toMatch(
      new RegExp(`^app\nHello ${user}\r?\napp\ninside$`),
    );
    expect(await lab.sh(node, `find /tmp /var/tmp -user app -o -user ${user}`)).toBe('');
  });

  test.each(['asked', 'ttyasked'])(
    'a wrong password of %s is tried once, and a missing one is asked for',
    async (user) => {
      const failures = async () =>
        Number(
          await lab.sh(
            node,
            `journalctl --sync; journalctl -t sudo | grep -c 'authentication failure.*user=${user}$' || :`,
          ),
        );
      const before = await failures();
      const { said } = await play(...as(user, { ansible_become_password: 'hunter2' }), [{ ping: {} }]);
      expect(said).toContain('sudo refused the password');
      expect(said).not.toContain('hunter2');
      expect(await failures()).toBe(before + 1);
      expect((await play(...as(user), [{ ping: {} }])).said).toMatch(/password is required.*--ask-become-pass/s);
    },
  );

  test('sudo-rs is understood when the password is wrong or missing', async () => {
    const said = async (more) => (await play(...as('asked', { ...SUDO_RS, ...more }), [{ ping: {} }])).said;
    expect(await said({ ansible_become_password: 'hunter2' })).toContain('sudo refused the password');
    expect(await said({})).toMatch(/authentication is required.*--ask-become-pass/s);
  });

  test('a user who is not in sudoers is told so', async () => {
    expect((await play(...as('stranger', withPassword), [{ ping: {} }])).said).toMatch(/not in the sudoers file/);
  });

  test.each(['tty', 'ttyasked'])(
    "under the terminal of %s, a daemon outlives the run, and a stopped command doesn't",
    async (user) => {
      const tasks = [
        { shell: 'sleep 601 >/dev/null 2>&1 & echo $! >/run/daemon' },
        { shell: 'echo $$ >/run/stopped; exec sleep 602', timeout: 3, ignore_errors: true },
      ];
      await played(...as(user, withPassword), tasks);
      const left = () =>
        lab.sh(node, `pgrep -u ${user} -x script || :; ps -o args= -p $(cat /run/daemon),$(cat /run/stopped)`);
      await expect.poll(left, { timeout: 20_000 }).toBe('sleep 601\n');
    },
  );
});

test('site makes a cluster through OpenSSH, and a sudo that wants a terminal and a password', async () => {
  rig.set({ ansible_user: 'ttyasked', ansible_become_password: PASSWORD, ansible_ssh_executable: 'ssh' });
  await rig.apply('site');
  expect(await rig.readyNodes()).toEqual([node]);
  expect((await rig.apply('site')).recap[node].changed).toBe(0);
});
