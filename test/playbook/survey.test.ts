import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { inspectProject } from '../../src/engine/project.ts';
import { play } from '../support/play.ts';
import { scratch } from '../support/scratch.ts';

async function found(playbook: string, files = {}) {
  const cwd = scratch({ 'play.yml': playbook, ...files });
  const settings = { inventory: ['a,'] };
  const { findings } = await inspectProject({ playbooks: ['play.yml'], cwd, env: { HOME: cwd }, settings });
  return findings.map(({ weight, error: { origin, message } }) =>
    `${weight} ${relative(cwd, origin.file)}:${origin.line ?? ''} ${message}`.replaceAll(`${cwd}/`, ''),
  );
}

const FILES = {
  'bad-one.yml': '- nosuch:',
  'templates/bad.j2': 'text\n{{ a | nosuch }}',
  'templates/guarded.j2': '{% if a %}{{ a | nosuch }}{% endif %}',
  'templates/outer.j2': "{% include 'bad.j2' %}",
  'roles/r/tasks/main.yml': '- nosuch:',
  'vars/Debian.yml': 'a: "{{ b | nosuch }}"',
};

test.each([
  ['include_tasks: bad-one.yml', 'certain bad-one.yml:1'],
  ['{ include_tasks: bad-one.yml, when: x }', 'possible bad-one.yml:1'],
  ['{ include_tasks: bad-one.yml, tags: never }', 'possible bad-one.yml:1'],
  ['{ block: [include_tasks: bad-one.yml], rescue: [ping: ] }', 'possible bad-one.yml:1'],
  ['include_tasks: "bad-{{ ansible_os_family }}.yml"', 'possible bad-one.yml:1'],
  ['include_tasks: "{{ anything }}.yml"', 'possible bad-one.yml:1'],
  ['{ include_tasks: "{{ item.f }}", loop: [f: bad-one.yml] }', 'possible bad-one.yml:1'],
  ['{ include_tasks: "{{ item }}", with_first_found: [files: [bad-one.yml]] }', 'possible bad-one.yml:1'],
  ['{ include_role: { name: "{{ item }}" }, loop: "{{ wanted }}" }', 'possible roles/r/tasks/main.yml:1'],
  ['template: src=bad.j2 dest=/x', 'certain templates/bad.j2:2'],
  ['{ template: src=bad.j2 dest=/x, when: x }', 'possible templates/bad.j2:2'],
  ['template: src=guarded.j2 dest=/x', 'possible templates/guarded.j2:1'],
  ['template: src=outer.j2 dest=/x', 'possible templates/bad.j2:2'],
  ['content: { manifest: [{ tag: j2t, name: bad.j2, path: /x }] }', 'certain templates/bad.j2:2'],
  ['include_vars: "{{ ansible_os_family }}.yml"', 'possible vars/Debian.yml:1'],
])('%s', async (task, expected) => {
  const findings = await found(`- { hosts: all, vars: { wanted: [r] }, tasks: [${task}] }`, FILES);
  expect(findings).toEqual([expect.stringMatching(`^${expected} .*'nosuch'`)]);
});

test('a name that is partly known is not taken for a file of another kind', async () => {
  const tasks = '[include_vars: "{{ os }}.yml", include_tasks: "{{ os }}.yml", template: "src={{ os }}.yml dest=/x"]';
  expect(await found(`- { hosts: all, tasks: ${tasks} }`, { 'other.yml': 'a: "{% b"' })).toEqual([]);
});

test('every fault of a play and of a task shows at once', async () => {
  const findings = await found(`- hosts: all
  becom: true
  seral: 1
  tasks:
    - regster: x
      nosuch: "{{ a | f1 }}"
      when: a is t1
    - copy: { dest: /x, contnt: a, mod: 1 }
      notfy: x`);
  expect(findings.map((each) => /:(\d+) .*?'(\w+)'/.exec(each).slice(1).join(' ')).sort()).toEqual(
    '2 becom,3 seral,5 regster,6 f1,6 nosuch,7 t1,8 contnt,8 mod,9 notfy'.split(','),
  );
});

test('Python plugins are named where they are used, and otherwise only mentioned', async () => {
  const files = {
    'filter_plugins/mine.py': 'return {"shout": shout}',
    'action_plugins/act.py': '',
    'library/idle.py': '',
  };
  expect(await found('- { hosts: all, tasks: [debug: "msg={{ 1 | shout }}", act: ] }', files)).toEqual([
    expect.stringMatching(/^certain play.yml:1 .*'shout'.* filter_plugins\/mine.py/),
    expect.stringMatching(/^certain play.yml:1 .*'act'.* action_plugins\/act.py/),
    expect.stringMatching(/^notice library\/idle.py/),
  ]);
});

test('retired repositories are found in variables and in copied files, and not in comments', async () => {
  const findings = await found('- { hosts: all, roles: [r] }', {
    'group_vars/all': '# apt.kubernetes.io\nrepo: deb http://apt.kubernetes.io/ kubernetes-xenial main',
    'roles/r/defaults/main.yml': 'sdk: https://packages.cloud.google.com/apt cloud-sdk\nb: http://yum.kubernetes.io/',
    'roles/r/tasks/main.yml': '- copy: src=k.repo dest=/x',
    'roles/r/files/k.repo': 'baseurl=https://packages.cloud.google.com/yum/repos/kubernetes-el7-x86_64',
  });
  expect(findings.map((each) => each.split(' The')[0])).toEqual([
    'notice group_vars/all:2',
    'notice roles/r/defaults/main.yml:2',
    'notice roles/r/files/k.repo:1',
  ]);
});

test('a run warns of a fault that it may not reach, and goes on', async () => {
  const { status, events } = await play('- { hosts: all, tasks: [{ include_tasks: bad-one.yml, when: false }] }', {
    files: { ...FILES, 'host_vars/a': 'unused: "{{ 1 | nosuch }}"' },
  });
  expect(status).toBe('ok');
  expect(events.filter(({ type }) => type === 'warning')).toHaveLength(2);
});
