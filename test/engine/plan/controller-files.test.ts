import { describe, expect, test } from 'vitest';
import { plan } from '../../support/play.ts';

const JOIN = '{ name: token, command: "echo join", register: token }';
const WRITERS = {
  'a copy': '{ name: save, local_action: "copy content={{ token.stdout }} dest={{ dir }}/join" }',
  'a fetch': '{ name: save, fetch: { src: "{{ dir }}/made", dest: join, flat: true } }',
};

const planOf = (tasks, files = {}) => plan(`- { hosts: all, tasks: [${tasks.join(', ')}] }`, { files });

describe.each(Object.entries(WRITERS))('what %s leaves on the controller is known after apply', (_, writer) => {
  test.each([
    'copy: { src: join, dest: "{{ dir }}/out" }',
    'template: { src: join, dest: "{{ dir }}/out" }',
    `copy: { content: "{{ lookup('file', 'join') }}", dest: "{{ dir }}/out" }`,
  ])('%s', async (reader) => {
    const { lines } = await planOf([JOIN, writer, `{ name: use, ${reader} }`]);
    expect(lines).toEqual(['token: echo join', 'save: create join?', 'use: create out?']);
  });
});

test.each(['{{ dir }}/join', './join'])('%s from an earlier run is not taken for the new one', async (dest) => {
  const save = `{ name: save, local_action: "copy content={{ token.stdout }} dest=${dest}" }`;
  const use = '{ name: use, copy: { src: join, dest: "{{ dir }}/out" } }';
  const { lines } = await planOf([JOIN, save, use], { join: 'old', out: 'old' });
  expect(lines).toContain('use: after save');
});

test.each([
  [[JOIN], 'changes'],
  [[], 'failed'],
])('a missing file may come only from a command: %j', async (before, status) => {
  expect(await planOf([...before, '{ copy: { src: absent, dest: "{{ dir }}/out" } }'])).toMatchObject({ status });
});

test('variables from such a file are known after apply', async () => {
  const use = '{ name: use, copy: { content: "{{ address }}", dest: "{{ dir }}/out" } }';
  const { lines } = await planOf([JOIN, WRITERS['a copy'], '{ include_vars: join }', use]);
  expect(lines.at(-1)).toBe('use: create out?');
});
