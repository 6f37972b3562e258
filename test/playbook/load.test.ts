import { expect, test } from 'vitest';
import { parseKeyValues } from '../../src/playbook/key-value.ts';
import { project } from '../support/play.ts';

async function faults(playbook, files = {}) {
  const error = await project(playbook, { files }).catch((thrown) => thrown);
  return error.errors.map(({ message, origin, mend }) => ({ message, line: origin?.line, mend }));
}

test.each([
  ['comand: uptime', "The module 'comand' is not supported", "Did you mean 'command'?"],
  ['{ command: uptime, wen: x }', "'wen' is not supported in a task", "Did you mean 'when'?"],
  ['{ command: uptime, shell: date }', "This task has both 'command' and 'shell'", 'Make them two tasks.'],
  ['file: { path: /x, stat: absent }', "The file module has no parameter 'stat'", "Did you mean 'state'?"],
  ['file: state=absent', "The file module needs the parameter 'path'", undefined],
  ['file: path=/x state=gone', /^The parameter 'state' of file must be one of: .*absent/, undefined],
  ['file: path=/x mode=rw', "'rw' is not a file mode", /0644/],
  ['file: path=/my folder', "'folder' is not an argument of file", /quotes/],
  ['debug: msg="{{ x | lenght }}"', "There is no filter 'lenght'", "Did you mean 'length'?"],
  ['{ import_tasks: x.yml, loop: [1] }', 'import_tasks cannot loop', 'Use include_tasks instead.'],
  ['import_tasks: x.yml', "Cannot find the task file 'x.yml'", /Looked for/],
  ['meta: flush_handler', "'meta: flush_handler' is not supported", "Did you mean 'flush_handlers'?"],
])('%s', async (task, message, mend) => {
  const like = (wanted) => (wanted instanceof RegExp ? expect.stringMatching(wanted) : wanted);
  expect(await faults(`- hosts: all\n  tasks:\n    - ${task}`)).toEqual([
    { message: like(message), line: 3, mend: like(mend) },
  ]);
});

test('every fault is reported at once', async () => {
  const found = await faults(
    `- { hosts: all, id: first, roles: [web, db] }
- { hosts: all, after: [frist] }
- { hots: all }`,
    { 'roles/web/content.yml': 'x:\n  { name: a, path: /a, tag: zip }' },
  );
  expect(found).toMatchObject([
    { message: expect.stringContaining('zip'), line: 2 },
    { message: "Cannot find the role 'db'", line: 1 },
    { message: "No earlier play has the id 'frist'", line: 2, mend: "Did you mean 'first'?" },
    { message: "'hots' is not supported in a play", line: 3, mend: "Did you mean 'hosts'?" },
  ]);
});

test('circles are refused', async () => {
  const files = { 'roles/a/meta/main.yml': 'dependencies: [b]', 'roles/b/meta/main.yml': 'dependencies: [a]' };
  expect(await faults('[{ hosts: all, roles: [a] }]', files)).toMatchObject([
    { message: 'These roles depend on each other: a, b' },
  ]);
  expect(await faults('[{ import_playbook: play.yml }]')).toMatchObject([
    { message: expect.stringMatching(/imports itself/) },
  ]);
});

test("a user's own role comes before the shipped one", async () => {
  const { dir, loaded } = await project('[{ import_playbook: system }]', {
    files: { 'roles/system/tasks/main.yml': '[]' },
  });
  expect(loaded.plays[0].roles.map(({ path }) => path)).toEqual([`${dir}/roles/system`]);
});

test.each([
  ['a=1 b="two words"', { a: '1', b: 'two words' }, ''],
  ['a={{ x | default("y z") }}/f b=\'it"s\'', { a: '{{ x | default("y z") }}/f', b: 'it"s' }, ''],
  ['a="one\\ntwo \\d"', { a: 'one\ntwo \\d' }, ''],
  ['echo  "a=1" c=3\n  next a=2', { a: '2' }, 'echo  "a=1" c=3\n  next'],
])('key=value: %s', (text, pairs, rest) => {
  expect(parseKeyValues(text, (key) => key !== 'c')).toEqual({ pairs: new Map(Object.entries(pairs)), rest });
});

test('key=value: Jinja tags that are never closed are text', () => {
  const open = '{{'.repeat(1e6);
  expect(parseKeyValues(`a={# b #} c=${open}x`, () => true).pairs).toEqual(
    new Map([
      ['a', '{# b #}'],
      ['c', `${open}x`],
    ]),
  );
});
