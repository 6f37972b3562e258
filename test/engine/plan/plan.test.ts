import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { plan, play } from '../../support/play.ts';

const tasks = (body, rest = {}) => plan(`- hosts: all\n  tasks:${body}`, rest);

test('later tasks see what earlier ones would do, and nothing is done', async () => {
  const {
    lines,
    dir,
    tasks: planned,
  } = await tasks(`
    - { name: folder, file: { path: "{{ dir }}/a/b", state: directory } }
    - { name: write, copy: { dest: "{{ dir }}/a/b/f", content: "one\\ntwo\\n" } }
    - { name: edit, lineinfile: { path: "{{ dir }}/a/b/f", regexp: ^two, line: three } }
    - { name: again, lineinfile: { path: "{{ dir }}/a/b/f", line: three } }
    - { name: run, command: "touch made", args: { chdir: "{{ dir }}" } }`);
  expect(lines).toEqual([
    'folder: create a',
    'folder: create a/b',
    'write: create a/b/f',
    'edit: change a/b/f',
    'run: touch made',
  ]);
  expect(planned[2].changes[0].diff).toBe('@@ -1,2 +1,2 @@\n one\n-two\n+three\n');
  expect(readdirSync(dir)).toEqual(['play.yml']);
});

test('hosts with the same change are grouped', async () => {
  const { tasks: planned, totals } = await tasks("\n    - command: echo {{ inventory_hostname == 'b' }}", {
    hosts: 'a,b,c',
  });
  expect(planned[0].changes.map(({ summary, hosts }) => [summary, hosts])).toEqual([
    ['echo False', ['a', 'c']],
    ['echo True', ['b']],
  ]);
  expect(totals.commands).toBe(3);
});

test('a plan with only reads is empty', async () => {
  const { status } = await tasks(`
    - { command: date, changed_when: false, register: now }
    - debug: var=now.stdout
    - assert: { that: "now.stdout != ''" }
    - { file: { path: "{{ dir }}", state: directory } }`);
  expect(status).toBe('unchanged');
});

test('a task that would fail fails the plan', async () => {
  const { status, failures } = await tasks('\n    - lineinfile: { path: "{{ dir }}/none", line: x }');
  expect([status, failures]).toMatchObject(['failed', [{ file: 'play.yml', line: 3, hosts: ['a'] }]]);
});

describe("what depends on a command's output", () => {
  const ASK = '\n    - { name: ask, command: hostname, register: out, changed_when: false }';
  const afterAsking = async (body, rest) => (await tasks(ASK + body, rest)).lines.slice(1);

  test.each([
    ['a new file', '{ name: t, copy: { dest: "{{ dir }}/f", content: "{{ out.stdout }}" } }', ['t: create f?']],
    [
      'an old file',
      '{ name: t, copy: { dest: "{{ dir }}/play.yml", content: "{{ out.stdout }}" } }',
      ['t: after ask', 't: change play.yml?'],
    ],
    ['a command', '{ name: t, command: "echo {{ out.stdout }}" }', ['t: echo {{ out.stdout }}']],
    ['a command that has run', '{ name: t, command: "echo {{ out.stdout }}", args: { creates: "{{ dir }}" } }', []],
    ['a condition', '{ name: t, command: reboot, when: out.stdout == "x" }', ['t: after ask', 't: reboot?']],
    ['a condition beside a false one', '{ name: t, command: reboot, when: [out.stdout == "x", false] }', []],
    ['a condition on what changes nothing', '{ name: t, file: { path: "{{ dir }}" }, when: out.stdout == "x" }', []],
    [
      'its success, without which the host stops',
      '{ name: t, command: reboot, when: out.rc != 0 or out is failed }',
      [],
    ],
    ['a loop', '{ name: t, command: "echo {{ item }}", loop: "{{ out.stdout_lines }}" }', ['t: after ask']],
    ['a default', '{ name: t, command: reboot, when: out.stdout | default("") == "" }', ['t: after ask', 't: reboot?']],
  ])('%s', async (_, task, expected) => {
    expect(await afterAsking(`\n    - ${task}`)).toEqual(expected);
  });

  test('as the name of a handler, or in `until`, leaves the change in the plan', async () => {
    const lines = await afterAsking(`
    - { name: t, copy: { dest: "{{ dir }}/f", content: x }, notify: "{{ out.stdout }}", until: out.stdout == 'x' }
  handlers: [{ name: restart, command: restart }]`);
    expect(lines).toEqual(['t: create f', 'restart: after ask', 'restart: restart?']);
  });

  test('stays unknown through facts, variables and other hosts', async () => {
    const lines = await afterAsking(
      `
    - set_fact: { name: "{{ out.stdout }}" }
    - { name: t, command: reboot, when: "far == 'x'", vars: { far: "{{ hostvars.b.name }}" }, run_once: true }`,
      { hosts: 'a,b' },
    );
    expect(lines).toEqual(['t: after ask', 't: reboot?']);
  });

  test('reaches into includes and handlers', async () => {
    const lines = await afterAsking(
      `
    - { include_tasks: more.yml, when: out.stdout == 'x' }
  handlers: [{ name: restart, command: restart }]`,
      { files: { 'more.yml': '[{ name: inner, command: reboot, notify: restart }]' } },
    );
    expect(lines).toEqual(['inner: after ask', 'inner: reboot?', 'restart: after ask', 'restart: restart?']);
  });
});

describe('after a command', () => {
  test('a file that it names is in doubt, although it is right now', async () => {
    const { lines } = await tasks(
      `
    - { name: make, shell: "generate >{{ dir }}/conf" }
    - { name: edit, replace: { path: "{{ dir }}/conf", regexp: "false", replace: "true" } }`,
      { files: { conf: 'true\n' } },
    );
    expect(lines.slice(1)).toEqual(['edit: after make']);
  });

  test('a missing file may be there, so neither its absence nor a failure is believed', async () => {
    const { lines, status } = await tasks(`
    - { name: make, command: generate }
    - { stat: { path: "{{ dir }}/a" }, register: found }
    - { name: use, command: use, when: found.stat.exists }
    - { name: edit, lineinfile: { path: "{{ dir }}/b", line: x } }`);
    expect([status, lines.slice(1)]).toEqual([
      'changes',
      ['use: after make', 'use: use?', 'edit: after use', 'edit: change b?'],
    ]);
  });

  test('what it creates is there', async () => {
    const twice = '\n    - { name: make, command: generate, args: { creates: "{{ dir }}/x/y" } }'.repeat(2);
    expect((await tasks(twice)).lines.filter((line) => line === 'make: generate')).toHaveLength(1);
  });

  test('the items after a break_when that reads its output are in doubt', async () => {
    const { lines } = await tasks(`
    - { name: try, command: "ask {{ item }}", loop: [x, y], register: r, loop_control: { break_when: "r.stdout == 'yes'" } }`);
    expect(lines).toEqual(['try: ask x', 'try: ask y?']);
  });

  test('nothing is waited for', async () => {
    const { status } = await tasks(`
    - command: start
    - { command: "false", check_mode: false, changed_when: false, register: r, until: r.rc == 0, retries: 99, delay: 99 }`);
    expect(status).toBe('changes');
  });
});

describe('check_mode', () => {
  test('false runs a command in a plan, but writes no file', async () => {
    const { lines, dir } = await tasks(`
    - { name: ask, command: echo seen, check_mode: false, changed_when: false, register: out }
    - { name: write, copy: { dest: "{{ dir }}/{{ out.stdout }}", content: x }, check_mode: false }`);
    expect([lines, readdirSync(dir)]).toEqual([['ask: echo seen', 'write: create seen'], ['play.yml']]);
  });

  test('false does not start a command that is to be left running', async () => {
    const { lines, dir } = await tasks(`
    - { name: start, shell: "touch started", async: 60, poll: 0, check_mode: false }`);
    expect([lines, readdirSync(dir)]).toEqual([['start: touch started'], ['play.yml']]);
  });

  test('true keeps a task from changing anything in a run', async () => {
    const { recap, dir } = await play(`
    - hosts: all
      check_mode: true
      tasks: [{ copy: { dest: "{{ dir }}/f", content: x } }, { command: "touch {{ dir }}/g" }]`);
    expect([recap.a, readdirSync(dir)]).toEqual([{ ok: 1, changed: 1, skipped: 1 }, ['play.yml']]);
  });

  test('a task that hides from checks is still in the plan', async () => {
    const { lines } = await tasks('\n    - { name: t, command: reboot, when: not ansible_check_mode }');
    expect(lines).toEqual(['t: after the run itself', 't: reboot?']);
  });
});

test('a handler says who asked for it', async () => {
  const { tasks: planned } = await tasks(`
    - { name: write, copy: { dest: "{{ dir }}/f", content: x }, notify: restart }
  handlers: [{ name: restart, command: restart }]`);
  expect(planned[1]).toMatchObject({ name: 'restart', notifiedBy: ['write'], changed: ['a'] });
});

test('secrets never show, yet a change to one changes the digest', async () => {
  const planWith = (secret) =>
    tasks(`
    - { set_fact: { hidden: "first-${secret}" }, no_log: true }
    - { copy: { dest: /tmp/slipway-never-a, content: "second-${secret}" }, no_log: true }
    - { copy: { dest: /tmp/slipway-never-b, content: "third-${secret}" }, diff: false }
    - copy: { dest: /tmp/slipway-never-c, content: "{{ hidden }}\\npassword: fourth-${secret}\\nabcdef.0123456789abcdef" }
    - command: login --password fifth-${secret} https://me:sixth-${secret}@example.test/`);
  const [{ digest, ...shown }, other] = await Promise.all([planWith('s3cret'), planWith('other')]);
  expect(JSON.stringify(shown)).not.toMatch(/s3cret|0123456789abcdef/);
  expect(other.tasks).toEqual(shown.tasks);
  expect(other.digest).not.toBe(digest);
});
