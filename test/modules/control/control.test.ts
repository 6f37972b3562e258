import { describe, expect, test } from 'vitest';
import { plan, play } from '../../support/play.ts';

const tasks = (body, rest = {}) => play(`- hosts: all\n  tasks:${body}`, rest);

describe('add_host', () => {
  const HOLDER = `
- hosts: all
  tasks:
    - { name: ask, command: echo token, register: out, changed_when: false }
    - add_host: { name: holder, groups: made, token: "{{ out.stdout }}", fixed: 1 }
- hosts: all:!made
  tasks: [{ name: join, command: "echo {{ hostvars.holder.token }}", when: hostvars.holder.fixed == 1, register: out }, { debug: var=out.stdout }]`;

  test('runs once, and later plays see the host', async () => {
    const { said, recap } = await play(HOLDER, { hosts: 'a,b' });
    expect([said, recap.b]).toEqual([
      ['a: {"out.stdout":"token"}', 'b: {"out.stdout":"token"}'],
      { ok: 3, changed: 1 },
    ]);
  });

  test('carries an unknown value through a plan', async () => {
    expect((await plan(HOLDER)).tasks.at(-1)).toMatchObject({ name: 'join', changed: ['a'] });
  });
});

test('group_by makes a group that a later play can name', async () => {
  const { said } = await play(
    `
    - { hosts: all, tasks: [{ group_by: "key=is_{{ inventory_hostname }}" }] }
    - { hosts: is_b, tasks: [{ debug: "msg={{ colour }}" }] }`,
    { hosts: 'a,b', files: { 'group_vars/is_b.yml': 'colour: blue' } },
  );
  expect(said).toEqual(['b: blue']);
});

test('include_vars reads files and folders, whose templates stay lazy', async () => {
  const files = { 'vars/x.yml': 'late: "{{ later }}"', 'more/1.yml': 'n: 1', 'more/deep/2.yml': 'n: 2' };
  const { said } = await tasks(
    `
    - { include_vars: "{{ item }}", with_first_found: [none.yml, x.yml] }
    - include_vars: { dir: more, name: all }
    - include_vars: { dir: more, depth: 1 }
    - set_fact: later=now
    - debug: msg="{{ late }} {{ all.n }} {{ n }}"`,
    { files },
  );
  expect(said).toEqual(['a: now 2 1']);
});

test('vars_prompt and pause ask at the terminal, and without one take defaults', async () => {
  const playbook = `
  - hosts: all
    vars_prompt: [{ name: size, private: false, default: small }, { name: given }]
    tasks: [{ pause: { prompt: Sure }, register: sure }, { debug: "msg='{{ size }} {{ given }} [{{ sure.user_input }}]'" }]`;
  const prompter = { text: async (question) => `<${question}>` };
  expect((await play(playbook, { extraVars: ['given=x'], options: { prompter } })).said).toEqual([
    'a: <size [small]> x [<Sure>]',
  ]);
  expect((await play(playbook, { extraVars: ['given=x'] })).said).toEqual(['a: small x []']);
});

describe('async', () => {
  const AWAIT =
    '{ async_status: "jid={{ job.ansible_job_id }}", register: done, until: done.finished, retries: 300, delay: 0.05 }';

  test('with poll 0 the host goes on while the command runs', async () => {
    const { said } = await tasks(`
    - { shell: "until [ -e {{ dir }}/go ]; do sleep 0.01; done; echo ended", async: 30, poll: 0, register: job }
    - { async_status: "jid={{ job.ansible_job_id }}", register: early }
    - file: path={{ dir }}/go state=touch
    - ${AWAIT}
    - debug: msg="{{ early.finished }} {{ done.stdout }} {{ done.changed }}"`);
    expect(said).toEqual(['a: 0 ended True']);
  });

  test.each([
    ['shell: "exit 3"', 'non-zero return code'],
    ['slurp: { src: /no/such/file }', expect.stringContaining('/no/such/file')],
  ])("a job's failure shows in its status: %s", async (task, message) => {
    const { failures } = await tasks(`\n    - { ${task}, async: 30, poll: 0, register: job }\n    - ${AWAIT}`);
    expect(failures).toMatchObject([{ message }]);
  });

  test('is a time limit', async () => {
    const { failures } = await tasks('\n    - { command: sleep 600, async: 0.1, poll: 1 }');
    expect(failures[0].message).toBe('The task did not end within 0.1 s');
  });
});
