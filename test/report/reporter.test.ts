import { describe, expect, test } from 'vitest';
import { ended, open, play, report, task, terminal } from './support.ts';

const oneTask = (end = ended('a')) =>
  [
    { type: 'run-start', plays: [end.play] },
    { type: 'play-start', play: end.play, hosts: [end.host], steps: 1 },
    end,
    { type: 'play-end', play: end.play },
  ] satisfies Parameters<typeof report>[0];

test.each([
  [terminal, {}, true],
  [terminal, { CI: 'false' }, true],
  [terminal, { CI: 'true' }, false],
  [terminal, { JENKINS_URL: 'x' }, false],
  [terminal, { TERM: 'dumb' }, false],
  [{ ...terminal, columns: 0 }, {}, false],
  [{}, { FORCE_COLOR: '1' }, false],
])('on %j with %j, live is %s', async (traits, env, isLive) => {
  const { stdout } = await report(oneTask(), { env }, traits);
  expect([stdout.includes('✔'), stdout.includes('PLAY [')]).toEqual([isLive, !isLive]);
});

test.each([
  [terminal, {}, true],
  [terminal, { NO_COLOR: '1' }, false],
  [terminal, { FORCE_COLOR: '0' }, false],
  [{}, {}, false],
  [{}, { FORCE_COLOR: '1' }, true],
])('on %j with %j, colour is %s', async (traits, env, isColored) => {
  expect((await report(oneTask(), { env }, traits)).stdout.includes('\x1b[32m')).toBe(isColored);
});

describe.each([
  ['plain', {}],
  ['live', terminal],
])('%s output', (_, traits) => {
  test("ends with Ansible's recap", async () => {
    const tally = { ok: 3, changed: 1, unreachable: 0, failed: 1, skipped: 0, rescued: 0, ignored: 1 };
    const recap = new Map(['b', 'a'].map((host) => [host, tally]));
    const { stdout } = await report([{ type: 'run-end', recap, milliseconds: 1 }], {}, traits);
    const counts = 'ok=3    changed=1    unreachable=0    failed=1    skipped=0    rescued=0    ignored=1   ';
    expect(stdout.slice(stdout.indexOf('PLAY RECAP'))).toBe(
      `PLAY RECAP ${'*'.repeat(69)}\na${' '.repeat(26)}: ${counts}\nb${' '.repeat(26)}: ${counts}\n\n`,
    );
  });

  test('warns once, on stderr', async () => {
    const warning = { type: 'warning', message: 'Mind', origin: { file: '/x.yml', line: 2 } } as const;
    expect((await report([warning, warning], {}, traits)).stderr).toBe('[WARNING]: Mind (/x.yml:2)\n');
  });

  test.each([0, 1])('passes on no control character at verbosity %i', async (verbosity) => {
    const bad = 'x\x1b[2J\x1b]0;t\x07\x9b\r\b\x7f\u202ey';
    const failure = { message: bad, mend: bad, command: bad, stdout: bad, stderr: bad, log: { title: bad, text: bad } };
    const item = { label: bad, status: 'failed', result: { [bad]: bad }, failure } as const;
    const end = ended(bad, {
      play: { ...play(), name: bad },
      task: { ...task(bad), origin: { file: bad } },
      delegate: `${bad}2`,
      items: [item, { ...item, shown: { msg: bad } }],
    });
    const { stdout, stderr } = await report(
      [...oneTask(end), { type: 'warning', message: bad }],
      { verbosity },
      traits,
    );
    expect(stdout).toContain('x\\u001b[2J');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });
});

test.each([
  [{}, {}],
  [terminal, { CI: '1' }],
])('has no prompter on %j with %j', async (traits, env) => {
  expect((await open({ env }, traits)).prompter).toBeUndefined();
});
