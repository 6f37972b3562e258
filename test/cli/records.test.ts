import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { localProject } from '../support/local-project.ts';

const WRITE = '    - { name: Write, copy: { content: "new\\n", dest: "{{ playbook_dir }}/out" } }\n';

test('a check shows diffs and doubts, and changes nothing', async () => {
  const { cwd, run } = localProject(
    `${WRITE}    - { name: Ask, command: date, register: answer }\n    - { file: { path: out, state: touch }, when: answer.stdout == 'x' }`,
  );
  const { code, stdout } = await run('--check', '-D');
  expect([code, existsSync(join(cwd, 'out'))]).toEqual([0, false]);
  expect(stdout).toMatch(/changed: \[n1\]\n {2}\+ \S+\/out.*\n +\+new\n/);
  expect(stdout).toMatch(/unknown: \[n1\] known after apply; waits for 'Ask'.*PLAY RECAP/s);
});

test('a run that fails leaves events, a JUnit report and a log', async () => {
  const { cwd, run } = localProject(`${WRITE}    - fail: { msg: Nope }`, {
    'ansible.cfg': '[defaults]\ninventory = hosts\nlog_path = logs/run.log\n',
  });
  const { code, stdout, stderr } = await run('--events', '-', '--junit', 'reports/run.xml', '--diff', '--slowest');
  const events = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([code, events.at(-1)]).toMatchObject([2, { version: 1, type: 'run-end', recap: { n1: { failed: 1 } } }]);
  expect(stderr).toMatch(/\+new\n.*SLOWEST TASKS.*s {2}n1 {2}Write.*PLAY RECAP/s);
  expect(readFileSync(join(cwd, 'reports/run.xml'), 'utf8')).toContain('tests="2" failures="1" errors="0"');
  expect(readFileSync(join(cwd, 'logs/run.log'), 'utf8')).toBe(stderr);
  expect(statSync(join(cwd, 'logs/run.log')).mode & 0o777).toBe(0o600);
});

test('the JUnit report tells of bad input', async () => {
  const { cwd, run } = localProject('    - no_such_module: {}');
  expect((await run('--junit', 'run.xml')).code).toBe(4);
  expect(readFileSync(join(cwd, 'run.xml'), 'utf8')).toMatch(/<error message="[^"]*no_such_module/);
});

test('the JUnit report tells of an interruption', async () => {
  const { cwd, run } = localProject(`${WRITE}    - command: sleep 60`);
  const running = run('--junit', 'run.xml', '--events', 'events');
  await vi.waitFor(() => expect(readFileSync(join(cwd, 'events'), 'utf8')).toContain('task-end'), { timeout: 30_000 });
  running.child.kill('SIGINT');
  expect((await running).code).toBe(130);
  expect(readFileSync(join(cwd, 'run.xml'), 'utf8')).toMatch(/name="Write".*<error message="The run was interrupted"/s);
});
