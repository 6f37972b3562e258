import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sha256, tarOf } from '../../modules/content/support.ts';
import { httpServer } from '../../support/http-server.ts';
import { scratch } from '../../support/scratch.ts';
import { sshProject } from '../../support/ssh-project.ts';
import { closedPort, pathOf } from './support.ts';

const AWKWARD = `it's "$HOME" \\ ! é\n`;
const BIG = randomBytes(1_500_000);

describe('a login', () => {
  async function expectToWork(n1) {
    const tasks = [
      { copy: { content: AWKWARD, dest: 'text' } },
      { copy: { src: 'big', dest: 'big' }, become: true, become_user: '{{ ansible_user }}' },
      { command: 'cat text', register: 'r' },
      { copy: { content: '{{ r.stdout }}|{{ r.stderr }}', dest: 'heard' } },
    ];
    const { run, on, read } = await sshProject({ tasks }, { hosts: { n1 }, files: { big: BIG } });
    const { code, stdout } = await run();
    expect(code, stdout).toBe(0);
    expect([read('n1', 'heard'), sha256(readFileSync(on('n1', 'big')))]).toEqual([`${AWKWARD.trim()}|`, sha256(BIG)]);
  }

  test.for(['bash', 'zsh', 'fish', 'tcsh'])('works through %s and its greeting', async (name, { skip }) => {
    skip(!pathOf(name), `${name} is not installed`);
    await expectToWork({ loginShell: pathOf(name), profile: 'echo Welcome' });
  });

  test.each([
    ['leaves lines unfinished', 'printf hello; printf "Password: " >&2'],
    ['prints a megabyte of any bytes', 'head -c 1000000 /dev/urandom; head -c 1000000 /dev/urandom >&2'],
    ['takes the terminal for granted', 'stty -ixon; tput smam; mesg n'],
    ['sets options, a strict umask and a locale that is not there', 'set -eu; umask 077; export LC_ALL=xx_XX.UTF-8'],
    ['names a TMPDIR that is not there', 'export TMPDIR=/absent'],
  ])('works past a profile that %s', (_, profile) => expectToWork({ profile }));

  test("works past sshd's banner", () => expectToWork({ banner: 'Authorised use only\n\x1b[2J' }));
});

describe.runIf(pathOf('busybox'))('a host that has only BusyBox', () => {
  function busybox() {
    const bin = scratch();
    execFileSync(pathOf('busybox'), ['--install', '-s', bin]);
    return { binSh: join(bin, 'sh'), env: { PATH: bin } };
  }

  const TREE = tarOf({
    'tool-1/bin/tool': 'tool',
    'tool-1/bin/alias': { type: 'SymbolicLink', linkpath: 'tool' },
    'tool-1/doc': 'doc',
  });
  const FILES = {
    'files/big': BIG,
    'files/tool.tgz': gzipSync(TREE),
    'files/dir/a': 'a',
    'files/dir/b *': 'b',
    'templates/t.j2': '{{ 1 + 1 }}',
    'files/s.sh': '#!/bin/sh\necho "$1"',
  };
  const OWNED = { owner: '{{ ansible_user }}', mode: '0640' };
  const reading = (task, that) => [{ ...task, register: 'r', changed_when: false }, { assert: { that } }];
  const holds = (path, text) => reading({ command: `cat ${path}` }, `r.stdout == ${JSON.stringify(text)}`);
  const edited = (edit, text) => [{ copy: { content: 'a=1\n', dest: 'f', force: false } }, edit, ...holds('f', text)];

  const CASES = {
    setup: [
      { setup: null },
      {
        assert: {
          that: [
            `ansible_kernel == '${String(execFileSync('uname', ['-r'])).trim()}'`,
            'ansible_user_id == ansible_user',
            'ansible_memtotal_mb > 0 and ansible_processor_vcpus > 0',
            "ansible_lo.ipv4.address == '127.0.0.1'",
            "ansible_date_time.iso8601_micro is match('[-\\dT:]+[.]\\d{6}Z')",
            "ansible_mounts | selectattr('size_total', 'undefined') | list == []",
          ],
        },
      },
    ],
    copy: [
      { copy: { src: 'big', dest: 'big', ...OWNED } },
      { copy: { src: 'big', dest: 'twin', remote_src: true } },
      { copy: { src: 'dir', dest: '.' } },
      ...reading({ stat: { path: 'twin', checksum_algorithm: 'sha256' } }, `r.stat.checksum == '${sha256(BIG)}'`),
      ...holds('dir/a', 'a'),
    ],
    template: [{ template: { src: 't.j2', dest: 't', validate: 'grep 2 %s', ...OWNED } }, ...holds('t', '2')],
    lineinfile: edited({ lineinfile: { path: 'f', regexp: '^a=', line: 'a=2', backup: true } }, 'a=2'),
    blockinfile: edited({ blockinfile: { path: 'f', block: 'b', marker: '{mark}' } }, 'a=1\nBEGIN\nb\nEND'),
    replace: edited({ replace: { path: 'f', regexp: '1', replace: '2' } }, 'a=2'),
    file: [
      { file: { path: 'd/e', state: 'directory', mode: '2750' } },
      { file: { path: 'd/f', state: 'touch', modification_time: '202001020304.05', access_time: 'preserve' } },
      { file: { path: 'link', src: 'd', state: 'link' } },
      { file: { path: 'hard', src: '{{ home }}/d/f', state: 'hard' } },
      { file: { path: 'd', recurse: true, owner: '{{ ansible_user }}', mode: 'o=' } },
      ...reading({ stat: { path: 'link/e' } }, "r.stat.mode == '2750'"),
      ...reading({ find: { paths: 'd', age: '52w' } }, 'r.matched == 1'),
    ],
    'fetch and slurp': [
      { copy: { content: 'x', dest: 'f' } },
      { fetch: { src: 'f', dest: 'got', flat: true } },
      ...reading({ slurp: { src: 'f' } }, "r.content | b64decode == lookup('file', 'got')"),
    ],
    commands: [
      ...reading({ shell: { cmd: 'cat', stdin: 'in', chdir: '/' } }, "r.stdout == 'in'"),
      ...reading({ script: 's.sh word' }, "r.stdout_lines == ['word']"),
      ...reading({ command: 'echo late', async: 30, poll: 1 }, "r.stdout == 'late'"),
      ...reading({ tempfile: { path: '{{ home }}' } }, 'r.path is file'),
    ],
    async_status: [
      { command: 'echo late', async: 30, poll: 0, register: 'job', changed_when: false },
      ...reading(
        { async_status: { jid: '{{ job.ansible_job_id }}' }, until: 'r.finished', retries: 50, delay: 0.2 },
        "r.stdout == 'late'",
      ),
    ],
    wait_for: [
      { wait_for: { port: '{{ ansible_port }}', timeout: 10 } },
      { wait_for: { port: '{{ ansible_port }}', search_regex: 'SSH-2', timeout: 10 } },
      { wait_for: { port: '{{ closed }}', state: 'stopped', timeout: 10 } },
      { wait_for: { path: '/proc/version', search_regex: 'Linux', timeout: 10 } },
    ],
    get_url: [
      { get_url: { url: '{{ url }}/runc', dest: 'runc', checksum: `sha256:${sha256('runc')}` } },
      ...holds('runc', 'runc'),
    ],
    unarchive: [
      { file: { path: '{{ item }}', state: 'directory' }, loop: ['a', 'b'] },
      { unarchive: { src: 'tool.tgz', dest: 'a', owner: '{{ ansible_user }}' } },
      { copy: { src: 'tool.tgz', dest: 'tool.tgz' } },
      { unarchive: { src: '{{ home }}/tool.tgz', dest: 'b', remote_src: true, extra_opts: ['--strip-components=1'] } },
      ...holds('a/tool-1/bin/alias b/bin/alias', 'tooltool'),
    ],
    archive: [
      { copy: { src: 'dir', dest: '.' } },
      { archive: { path: '{{ home }}/dir', dest: '{{ home }}/dir.tgz' } },
      ...reading({ command: 'tar -xzOf dir.tgz' }, "r.stdout == 'ab'"),
    ],
    content: [
      {
        content: {
          manifest: [
            { url: '{{ url }}/tool.tgz', path: '{{ home }}/usr', tag: 'tar', strip: 1 },
            { url: '{{ url }}/tool.tgz', path: '{{ home }}/some', tag: 'tar', strip: 2, include: 'tool' },
            { url: '{{ url }}/runc', path: '{{ home }}/sbin/runc', tag: 'install', sha256: sha256('runc') },
            { name: 't.j2', path: '{{ home }}/etc/t', tag: 'j2t' },
          ],
        },
      },
      ...holds('usr/bin/alias some/tool sbin/runc etc/t', 'tooltoolrunc2'),
    ],
  };

  test.each(Object.keys(CASES))('runs %s, and changes nothing the second time', async (name) => {
    const { url } = await httpServer({ '/runc': 'runc', '/tool.tgz': FILES['files/tool.tgz'] });
    const { run } = await sshProject(
      { tasks: CASES[name], vars: { url, closed: await closedPort() } },
      { hosts: { n1: busybox() }, files: FILES },
    );
    const first = await run();
    expect(first.code, first.stdout + first.stderr).toBe(0);
    expect(await run()).toMatchObject({ code: 0, stdout: expect.stringContaining('changed=0') });
  });

  test.runIf(pathOf('flock'))("holds a play's lock once it has a flock, which Debian's BusyBox lacks", async () => {
    const n1 = busybox();
    const flock = join(n1.env.PATH, 'flock');
    rmSync(flock, { force: true });
    const { run } = await sshProject(
      { lock: 'job', tasks: [{ shell: '! flock -n job.lock true' }] },
      { hosts: { n1 } },
    );
    expect(await run()).toMatchObject({ code: 2, stdout: expect.stringContaining('the host has no flock') });
    symlinkSync(pathOf('flock'), flock);
    expect(await run()).toMatchObject({ code: 0, stdout: expect.stringContaining('ok=1') });
  });
});
