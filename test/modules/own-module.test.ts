import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { plan, play, project } from '../support/play.ts';

const [, EXAMPLE] = /```js\n(.*?)```/s.exec(readFileSync(packagePath('docs/own-modules.md'), 'utf8'));
const files = { 'library/motd.js': EXAMPLE, motd: 'old\n' };
const TWICE = `
- hosts: all
  tasks:
    - { name: first, motd: { path: "{{ dir }}/motd", lines: [new] }, register: first }
    - { name: second, motd: "path={{ dir }}/motd lines=new" }
    - debug: msg={{ first.before }}`;

test("the manual's example is a module", async () => {
  const { recap, said, dir } = await play(TWICE, { files });
  expect([recap.a, said, readFileSync(`${dir}/motd`, 'utf8')]).toEqual([{ ok: 3, changed: 1 }, ['a: old\n'], 'new\n']);
});

test('and has a plan', async () => {
  const { lines, tasks, dir } = await plan(TWICE, { files });
  expect([lines, readFileSync(`${dir}/motd`, 'utf8')]).toEqual([['first: change motd'], 'old\n']);
  expect(tasks[0].changes[0].diff).toContain('-old\n+new');
});

test('what it throws fails the task, with its line', async () => {
  const broken = {
    'roles/r/library/m.cjs': "module.exports = {\n  run() { throw new Error('no') } };",
    'roles/r/tasks/main.yml': '- m:',
  };
  const { failures } = await play('[{ hosts: all, roles: [r] }]', { files: broken });
  expect(failures).toMatchObject([{ message: 'no', origin: { file: expect.stringMatching(/m\.cjs$/), line: 2 } }]);
});

test.each([
  [{ 'library/m.js': EXAMPLE }, "The m module needs the parameter 'lines'"],
  [{ 'library/m.js': 'export default {' }, 'Cannot load this module'],
  [{ 'library/m.js': 'export default {}' }, 'has no `run` function'],
  [{ 'library/m.py': '' }, 'runs only modules in JavaScript'],
])('a fault is found before the run: %#', async (library, message) => {
  await expect(project('[{ hosts: all, tasks: [m: ] }]', { files: library })).rejects.toThrow(message);
});
