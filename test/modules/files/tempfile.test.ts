import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempfile } from '../../../src/modules/files/tempfile.ts';
import { runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

test.each([
  ['file', '0600'],
  ['directory', '0700'],
])('makes a private %s', async (state, mode) => {
  const path = scratch();
  const result = await runModule(tempfile, { state, path, prefix: '-a b.', suffix: '.x' });
  expect(result).toMatchObject({ changed: true, state, mode, path: `${path}/${readdirSync(path)[0]}` });
  expect(result.path).toMatch(/\/-a b\.\w{8}\.x$/);
});

test('in a plan, the path is known after apply', async () => {
  const { lines, dir } = await plan(`- hosts: all
  tasks:
    - { name: make, tempfile: { path: "{{ dir }}" }, register: made }
    - { name: use, copy: { content: x, dest: "{{ made.path }}" } }`);
  expect([lines, readdirSync(dir)]).toEqual([['make: mktemp ansible.XXXXXXXX', 'use: after make'], ['play.yml']]);
});
