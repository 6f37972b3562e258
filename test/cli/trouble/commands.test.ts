import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isRunning, pidIn } from '../../host/shell/support.ts';
import { localProject } from '../../support/local-project.ts';
import { sshProject } from '../../support/ssh-project.ts';
import { ends } from './support.ts';

const expecting = (task, ...that) => [{ ...task, register: 'r', ignore_errors: true }, { assert: { that } }];
const SOUND = expecting({ shell: 'echo out; echo err >&2' }, "r.stdout == 'out'", "r.stderr == 'err'");

test.each([
  ['reads stdin', 'cat; read -r line', 1, ''],
  ['asks the terminal', '{ read -r line </dev/tty; } 2>/dev/null || echo none', 0, 'none'],
  ['calls exit', 'echo bye; exit 7', 7, 'bye'],
  ['calls exec', 'exec echo last', 0, 'last'],
  ['closes its output', 'exec >&- 2>&-; sleep 0.1', 0, ''],
  ['kills its process group', 'kill 0', 143, ''],
  ['prints bytes that are no text', "printf 'a\\000\\377\\033[2Jb'", 0, 'a\0\ufffd\x1b[2Jb'],
])('a command that %s has its result, and so has the next', async (_, body, rc, wanted) => {
  const tasks = [{ shell: body }, { raw: body }, { script: 'body.sh' }].flatMap((task) => [
    ...expecting(task, `r.rc == ${rc}`, 'r.stdout | trim == wanted'),
    ...SOUND,
  ]);
  const { run, servers } = await sshProject({ tasks, vars: { wanted } }, { files: { 'body.sh': body } });
  const { code, stdout } = await run('-v');
  expect([code, servers.n1.counts.connections], stdout).toEqual([0, 1]);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
});

test.each(['sh -c "$loop" &', 'nohup sh -c "$loop" >/dev/null 2>&1 &', '(setsid sh -c "$loop" &)'])(
  'the daemon of `%s` holds up neither its task nor the end of the run, and lives on',
  async (start) => {
    const loop = 'trap "" PIPE; echo $$ >pid; while sleep 0.05; do echo noise; echo noise >&2; done';
    const { run, on } = await sshProject({ tasks: [{ shell: `loop='${loop}'; ${start}` }, ...SOUND] });
    const running = run();
    const daemon = await pidIn(on('n1', 'pid'));
    onTestFinished(() => void process.kill(daemon));
    expect([(await running).code, isRunning(daemon)]).toEqual([0, true]);
  },
);

test.each([
  ['lines', `yes ${'x'.repeat(99)}`],
  ['NULs', 'cat /dev/zero'],
])('100 MB of %s are registered whole, and reports show their two ends', async (_, source) => {
  const shell = `echo first; ${source} | head -c 100000000; echo last; exit 3`;
  const tasks = [...expecting({ shell }, "r.stdout.endswith('last')", 'r.stdout | length == 100000010'), ...SOUND];
  const { cwd, run } = localProject(`    ${JSON.stringify(tasks)}`);
  const { code, stdout, stderr } = await run('-v', '--events', 'events', '--junit', 'junit');
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/stdout +first\n[\s\S]*\(99980010 characters are left out\)\n[\s\S]*last\n/);
  const sizes = [stdout.length, ...['events', 'junit'].map((file) => statSync(join(cwd, file)).size)];
  expect(Math.max(...sizes)).toBeLessThan(1e6);
  const events = readFileSync(join(cwd, 'events'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events.find(({ failure }) => failure).result.stdout_lines[0]).toBe('first');
});

test('a command that prints without end is stopped, and its host can go on', async () => {
  const tasks = [...expecting({ shell: 'echo $$ >pid; exec yes' }, "'more than 110 MB' in r.msg"), ...SOUND];
  const { cwd, run } = localProject(`    ${JSON.stringify(tasks)}`);
  expect(await run()).toMatchObject({ code: 0, stdout: expect.stringContaining('Send its output to a file') });
  await ends(await pidIn(join(cwd, 'pid')));
});
