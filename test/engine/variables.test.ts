import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

const LEVELS = ['defaults', 'group', 'host', 'play', 'file', 'role', 'task', 'fact', 'parameter', 'extra'];

test.each(LEVELS)('the %s level outranks those below it', async (top) => {
  const at = (level) => (LEVELS.indexOf(level) <= LEVELS.indexOf(top) ? `v: ${level}` : `${level}_unset: 1`);
  const { said } = await play(
    `
    - hosts: all
      vars: { ${at('play')} }
      vars_files: [more.yml]
      pre_tasks: [{ set_fact: { ${at('fact')} } }]
      roles: [{ role: show, ${at('parameter')} }]`,
    {
      files: {
        hosts: 'a',
        'more.yml': at('file'),
        'group_vars/all.yml': at('group'),
        'host_vars/a.yml': at('host'),
        'roles/show/defaults/main.yml': at('defaults'),
        'roles/show/vars/main.yml': at('role'),
        'roles/show/tasks/main.yml': `[{ debug: "msg={{ v }}", vars: { ${at('task')} } }]`,
      },
      extraVars: [`{ ${at('extra')} }`],
    },
  );
  expect(said).toEqual([`a: ${top}`]);
});

test("hostvars renders a variable with its own host's", async () => {
  const { said } = await play('[{ hosts: a, tasks: [{ debug: "msg={{ hostvars.b.url }}" }] }]', {
    files: { hosts: 'a port=1\nb port=2', 'group_vars/all.yml': 'url: "{{ inventory_hostname }}:{{ port }}"' },
  });
  expect(said).toEqual(['a: b:2']);
});

test('an undefined variable is named, with the line that uses it', async () => {
  const { failures, status } = await play(`
    - hosts: all
      vars:
        version: 1
        url: "/{{ versoin }}"
      tasks: [{ debug: "msg={{ url }}" }]`);
  expect(status).toBe('failed');
  expect(failures).toMatchObject([
    { message: expect.stringContaining('versoin'), origin: { line: 5 }, mend: "Did you mean 'version'?" },
  ]);
});

test('a variable that is defined by itself is an error', async () => {
  const { failures } = await play(
    '[{ hosts: all, vars: { x: "{{ y }}", y: "{{ x }}" }, tasks: [{ debug: "msg={{ x }}" }] }]',
  );
  expect(failures[0].message).toContain('x > y > x');
});

test('a dependency runs once, unless it was skipped or its parameters differ', async () => {
  const needs = (dependency) => `dependencies: [${dependency}]`;
  const { said } = await play('[{ hosts: all, roles: [{ role: one, when: false }, two, three, four] }]', {
    files: {
      'roles/base/tasks/main.yml': `[{ debug: "msg={{ ansible_parent_role_names[0] }}" }]`,
      'roles/one/meta/main.yml': needs('base'),
      'roles/two/meta/main.yml': needs('base'),
      'roles/three/meta/main.yml': needs('base'),
      'roles/four/meta/main.yml': needs('{ role: base, size: 4 }'),
    },
  });
  expect(said).toEqual(['a: two', 'a: four']);
});

test('an include is chosen for each host and item', async () => {
  const { said } = await play(
    '[{ hosts: all, tasks: [{ include_tasks: "{{ inventory_hostname }}.yml", loop: [1, 2] }, { debug: msg=end }] }]',
    { hosts: 'a,b', files: { 'a.yml': '[{ debug: "msg=A{{ item }}" }]', 'b.yml': '[{ debug: "msg=B{{ item }}" }]' } },
  );
  expect(said).toEqual(['a: A1', 'b: B1', 'a: A2', 'b: B2', 'a: end', 'b: end']);
});

test('`environment` lists what the play and the task set', async () => {
  const { said } = await play(`- hosts: all
  environment: { A: b }
  tasks: [{ debug: { msg: "{{ environment | to_json }}" }, environment: { C: "{{ 'd' }}" } }]`);
  expect(said).toEqual(['a: [{"A": "b"}, {"C": "d"}]']);
});
