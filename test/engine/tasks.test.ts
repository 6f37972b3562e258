import { userInfo } from 'node:os';
import { describe, expect, test } from 'vitest';
import { play } from '../support/play.ts';

const tasks = (body, rest = {}) => play(`- hosts: all\n  tasks:${body}`, rest);

test('hosts keep in step', async () => {
  const { said } = await tasks(
    `
    - { command: "sleep 0.1", when: "inventory_hostname == 'a'" }
    - debug: msg=one
    - debug: msg=two`,
    { hosts: 'a,b' },
  );
  expect(said).toEqual(['a: one', 'b: one', 'a: two', 'b: two']);
});

test('a loop registers each item, and counts once', async () => {
  const { said, recap } = await tasks(`
    - { command: "echo {{ item }}", loop: [x, y, z], when: "item != 'y'", register: out }
    - debug: msg="{{ out.results | map(attribute='stdout', default='skipped') | join(',') }} {{ out.changed }}"
    - { debug: msg=never, loop: [] }
    - { debug: msg=never, loop: "{{ missing }}", when: missing is defined }`);
  expect(said).toEqual(['a: x,skipped,z True']);
  expect(recap).toEqual({ a: { ok: 2, changed: 1, skipped: 2 } });
});

test('an item sees the facts that earlier items set', async () => {
  const { said } = await tasks(`
    - { set_fact: { seen: "{{ seen | default([]) + [item] }}" }, with_items: [[1, 2], 3] }
    - debug: var=seen`);
  expect(said).toEqual(['a: {"seen":[1,2,3]}']);
});

test('until retries, and fails when its tries are used up', async () => {
  const { said, failures, events } = await tasks(`
    - { shell: "echo >>{{ dir }}/n; wc -l <{{ dir }}/n", register: n, until: n.stdout | int == 3, delay: 0 }
    - debug: msg={{ n.attempts }}
    - { command: "true", until: false, retries: 1, delay: 0 }`);
  expect(said).toEqual(['a: 3']);
  expect(failures[0].message).toBe('The condition in `until` did not hold after 2 tries');
  expect(events.filter(({ type }) => type === 'task-retry')).toHaveLength(3);
});

test('changed_when and failed_when overrule the module', async () => {
  const { recap } = await tasks(`
    - { command: "false", register: r, failed_when: r.rc > 1, changed_when: false }
    - { command: echo bad, register: r, failed_when: "'bad' in r.stdout", ignore_errors: true }`);
  expect(recap).toEqual({ a: { ok: 2, changed: 1, ignored: 1 } });
});

test('a failure says where, what ran and what it printed', async () => {
  const { failures, events } = await tasks(`
    - shell: echo oops >&2; exit 3`);
  expect(failures).toMatchObject([{ command: 'echo oops >&2; exit 3', exitCode: 3, stderr: 'oops' }]);
  expect(events.find(({ type }) => type === 'task-end').task.origin.line).toBe(3);
});

test('a failed host is rescued while the others wait for it', async () => {
  const { said, recap } = await tasks(
    `
    - block: [{ name: Try, fail: msg=no, when: "inventory_hostname == 'b'" }]
      rescue: [{ debug: "msg='{{ ansible_failed_task.name }}'" }]
      always: [{ debug: msg=always }]`,
    { hosts: 'a,b' },
  );
  expect(said).toEqual(['b: Try', 'a: always', 'b: always']);
  expect(recap.b).toEqual({ ok: 2, rescued: 1 });
});

test('run_once shares its result, and a delegate can keep the facts', async () => {
  const { said } = await tasks(
    `
    - { command: "echo {{ inventory_hostname }}", run_once: true, register: first }
    - { set_fact: { from: "{{ inventory_hostname }}" }, delegate_to: a, delegate_facts: true, when: "inventory_hostname == 'b'" }
    - debug: msg="{{ first.stdout }} {{ hostvars[inventory_hostname]['from'] | default('-') }}"`,
    { hosts: 'a,b' },
  );
  expect(said).toEqual(['a: a b', 'b: a -']);
});

test('text from a host is never rendered', async () => {
  const { said } = await tasks(`
    - { command: "printf '%s{ 6*7 }}' '{'", register: out }
    - set_fact: { kept: "{{ out.stdout }}" }
    - debug: msg={{ kept }}
    - debug: msg={{ item }}
      loop: "{{ out.stdout_lines }}"`);
  expect(said).toEqual(['a: {{ 6*7 }}', 'a: {{ 6*7 }}']);
});

test('no_log, tokens and passwords stay out of every event', async () => {
  const { events } = await tasks(
    `
    - { shell: "echo hidden-text; false", no_log: true, ignore_errors: true, loop: [hidden-item] }
    - { shell: "echo abcdef.0123456789abcdef {{ ansible_become_password }}; false", become: true, become_user: "{{ me }}" }`,
    { extraVars: ['ansible_become_password=hunter22', `me=${userInfo().username}`] },
  );
  expect(JSON.stringify(events)).not.toMatch(/hidden-|0123456789abcdef|hunter22/);
  expect(JSON.stringify(events)).toContain('******** ********');
});

test('a time limit of months does not end a task at once', async () => {
  const { status } = await tasks('\n    - { command: "sleep 0.1", timeout: 9999999 }');
  expect(status).toBe('ok');
});

describe('handlers', () => {
  const handlers = `
  handlers:
    - { name: first, debug: msg=first }
    - { name: second, debug: msg=second, listen: topic }`;

  test('run once each, in their own order, where something changed', async () => {
    const { said } = await tasks(
      `
    - { command: "true", notify: [topic, first], changed_when: "inventory_hostname == 'a'" }
    - { command: "true", notify: second, changed_when: "inventory_hostname == 'a'" }
    - debug: msg=task${handlers}`,
      { hosts: 'a,b' },
    );
    expect(said).toEqual(['a: task', 'b: task', 'a: first', 'a: second']);
  });

  test('can be flushed early, and do not run on a failed host', async () => {
    const { said } = await tasks(`
    - { command: "true", notify: first }
    - meta: flush_handlers
    - { command: "true", notify: second }
    - fail:${handlers}`);
    expect(said).toEqual(['a: first']);
  });

  test('an unknown one is an error', async () => {
    const { failures } = await tasks(`\n    - { command: "true", notify: frist }${handlers}`);
    expect(failures).toMatchObject([{ message: "There is no handler 'frist'", mend: "Did you mean 'first'?" }]);
  });
});

test.each([
  [{}, 'x always none'],
  [{ tagsRun: ['x'] }, 'x always'],
  [{ tagsRun: ['rare'] }, 'always never'],
  [{ tagsRun: ['untagged'] }, 'always none'],
  [{ tagsSkip: ['x', 'always'] }, 'none'],
])('tags %j', async (settings, expected) => {
  const { said } = await tasks(
    `
    - { tags: x, block: [{ debug: msg=x }] }
    - { debug: msg=always, tags: always }
    - { debug: msg=never, tags: [never, rare] }
    - debug: msg=none`,
    { settings },
  );
  expect(said.map((line) => line.slice(3)).join(' ')).toBe(expected);
});
