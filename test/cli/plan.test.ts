import { copyFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { localProject } from '../support/local-project.ts';

const WRITE = `
    - name: Write
      copy: { content: "{{ text | default('new') }}\\n", dest: "{{ playbook_dir }}/out", mode: "0640" }
      no_log: "{{ hide | default(false) }}"
    - { name: Look, command: "true", changed_when: false }
`;

test('shows a diff and changes nothing; after the run the plan is empty', async () => {
  const { cwd, plan, run } = localProject(WRITE, { out: 'old\n' });
  const before = await plan('--detailed-exitcode', '--check', '--diff');
  expect([before.code, before.stderr, readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([2, '', 'old\n']);
  expect(before.stdout).toMatch(/Write {2}n1\n {4}~ \S+\/out {2}mode 0\d+ → 0640\n.*\n +-old\n +\+new\n/);
  expect(before.stdout).toMatch(/\nPlan for 1 host: 1 file to change\.\n$/);
  await run();
  expect(await plan('--detailed-exitcode')).toMatchObject({
    code: 0,
    stdout: 'No changes on 1 host. A run still has 1 task said to change nothing.\n',
  });
});

test('a file that a loop builds line by line is one new file', async () => {
  const { plan } = localProject(
    '    - { lineinfile: { path: "{{ playbook_dir }}/out", line: "{{ item }}", create: true }, loop: [a, b, c] }',
  );
  const { tasks } = JSON.parse((await plan('--json')).stdout);
  expect(tasks[0].changes).toMatchObject([{ action: 'create', diff: '@@ -0,0 +1,3 @@\n+a\n+b\n+c\n' }]);
});

test('a big plan gets whole through a pipe', async () => {
  const { plan } = localProject('    - copy: { content: "{{ \'line\\n\' * 40000 }}", dest: "{{ playbook_dir }}/out" }');
  const { code, stdout } = await plan('--json');
  expect(stdout.length).toBeGreaterThan(200_000);
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { format: 'slipway-plan', version: 1, status: 'changes' }]);
});

test.each([
  ['    - fail: { msg: Nope }', [], 2, 'Nope'],
  ['    - fail: { msg: Nope }', ['--detailed-exitcode'], 1, 'Nope'],
  ['    - no_such_module: {}', [], 4, 'no_such_module'],
  ['    - no_such_module: {}', ['--detailed-exitcode'], 1, 'no_such_module'],
  ['    - ping:', ['--forks', 'many'], 1, '--forks'],
])('%s with %j exits with %i, and gives a failed plan', async (tasks, flags, code, message) => {
  const result = await localProject(tasks).plan(...flags, '--json');
  expect([result.code, JSON.parse(result.stdout)]).toMatchObject([
    code,
    { status: 'failed', failures: [{ message: expect.stringContaining(message) }] },
  ]);
});

test('a saved plan is private, and applies once, in another checkout', async () => {
  const [one, other] = [localProject(WRITE), localProject(WRITE)];
  await one.plan('--out', 'plans/a.json');
  const file = join(one.cwd, 'plans/a.json');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect((await other.run('--plan', file)).code).toBe(0);
  expect(readFileSync(join(other.cwd, 'out'), 'utf8')).toBe('new\n');
  expect(await other.plan('--plan', file)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no longer planned'),
  });
});

test('a run refuses a plan after its host has drifted', async () => {
  const { cwd, plan, run } = localProject(WRITE, { out: 'old\n' });
  await plan('--out', 'saved');
  writeFileSync(join(cwd, 'out'), 'drifted\n');
  const { code, stderr } = await run('--plan', 'saved');
  expect([code, readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([1, 'drifted\n']);
  expect(stderr).toMatch(/no longer planned, on n1.*-old.*not approved, on n1.*-drifted/s);
});

test('a run refuses a plan whose hidden content has changed', async () => {
  const { cwd, plan, run } = localProject(WRITE);
  await plan('--out', 'saved', '-e', 'hide=true text=swordfish');
  expect(readFileSync(join(cwd, 'saved'), 'utf8')).not.toContain('swordfish');
  const { code, stderr } = await run('--plan', 'saved', '-e', 'hide=true text=marlin');
  expect([code, existsSync(join(cwd, 'out'))]).toEqual([1, false]);
  expect(stderr).toContain('a plan does not show');
});

test('a plan saved in version 1 still holds', async () => {
  const { cwd, plan } = localProject(WRITE);
  copyFileSync(packagePath('test/cli/fixtures/saved-plan-1.json'), join(cwd, 'saved'));
  expect(await plan('--plan', 'saved')).toMatchObject({ code: 0, stdout: 'The plan in saved still holds.\n' });
});
