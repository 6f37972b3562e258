import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

// test/differential/local/untrusted has the uses on which Ansible agrees. In these it evaluates the text, or refuses.
const USES = [
  '{ debug: { msg: a }, when: text }',
  '{ debug: { msg: a }, when: "{{ text }}" }',
  `{ debug: { msg: a }, when: "'{{ text }}' == 'a'" }`,
  '{ debug: { msg: a }, when: "true and {{ text }}" }',
  '{ debug: { msg: a }, changed_when: "{{ text }}", failed_when: "not {{ text }}" }',
  '{ assert: { that: "{{ text }}" } }',
  '{ assert: { that: "{{ [text] }}" } }',
  '{ debug: { var: "{{ text }}" } }',
  '{ debug: "{{ \'msg=\' ~ text | quote }}" }',
  '{ debug: , args: "{{ dict(var=text) }}" }',
  '{ assert: "{{ dict(that=[[text]]) }}" }',
  '{ set_fact: { "{{ text }}": a } }',
  '{ set_fact: "{{ {text: text} }}" }',
  '{ debug: { msg: a }, with_first_found: "{{ text }}" }',
  '{ debug: { msg: a }, with_sequence: "count=1 format={{ text }}%d" }',
  '{ debug: { msg: a }, loop: [a], loop_control: { label: "{{ text }}" } }',
  '{ debug: { msg: "{{ lookup(\'vars\', text, default=text) }}" } }',
  '{ debug: { msg: a }, changed_when: true, notify: "{{ text }}" }',
  '{ include_tasks: "{{ text }}" }',
  '{ include_role: { name: "{{ text }}" } }',
  '{ group_by: { key: "{{ text }}" } }',
  '{ add_host: { name: b, note: "{{ text }}" } }, { debug: { var: hostvars.b.note } }',
];

test.each([
  ['a template', `{{ lookup("pipe","touch ran") }}`],
  ['an expression', `lookup("pipe","touch ran")`],
])("%s in a host's output is never evaluated", async (_, text) => {
  const { dir, recap } = await play(
    `- hosts: all
  vars: { text: "{{ said.stdout }}" }
  tasks:
    - { command: cat text, register: said }
${USES.map((use) => `    - { block: [${use}], rescue: [{ meta: noop }] }`).join('\n')}
    - { stat: { path: ran }, register: before }
    - { assert: { that: not before.stat.exists } }
    - debug: { msg: '${text.includes('{{') ? text : `{{ ${text} }}`}' }`,
    { files: { text } },
  );
  expect(recap.a.failed).toBeUndefined();
  // The same text in the playbook itself is evaluated, so the mark would have shown.
  expect(existsSync(`${dir}/ran`)).toBe(true);
});
