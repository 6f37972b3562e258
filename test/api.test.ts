import { expect, test } from 'vitest';
import { load, plan, run } from '../src/api.ts';
import { localProject } from './support/local-project.ts';

test('a program loads, plans and runs', async () => {
  const { cwd } = localProject('    - file: { path: "{{ playbook_dir }}/made", state: directory }');
  const project = await load({ playbooks: ['play.yml'], cwd, env: { PATH: process.env.PATH, HOME: cwd } });
  expect((await plan(project)).totals.create).toBe(1);
  expect((await run(project)).recap.get('n1')?.changed).toBe(1);
  expect((await plan(project)).status).toBe('unchanged');
});
