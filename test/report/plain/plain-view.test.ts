import { expect, test } from 'vitest';
import type { RunEvent, TaskEnd } from '../../../src/engine/events.ts';
import { ended, linesOf, play, report, task } from '../support.ts';

const at = '  at      /nowhere/site.yml:7';
const failure = { message: 'It broke' };
const failed = { status: 'failed', result: {}, failure } as const;

test.each<[string, Partial<TaskEnd>, object, string[]]>([
  ['a delegate', { status: 'changed', delegate: 'b' }, {}, ['changed: [a -> b]']],
  ['a skip', { status: 'skipped', delegate: 'b' }, {}, ['skipping: [a]']],
  ['a hidden skip', { status: 'skipped' }, { showSkipped: false }, []],
  ['a hidden ok', {}, { showOk: false }, []],
  [
    'a shown value',
    { shown: { msg: 'é' }, task: { ...task(), module: 'debug' } },
    {},
    ['ok: [a] => {', '    "msg": "é"', '}'],
  ],
  ["a table of Slipway's own", { shown: { msg: 'A  B\n1  2' } }, {}, ['ok: [a]', '  A  B', '  1  2']],
  ['-v', { result: { b: [1, 2], a: 'x,\n y' } }, { verbosity: 1 }, ['ok: [a] => {"a": "x,\\n y", "b": [1, 2]}']],
  ['no way in', { status: 'unreachable', failure }, {}, ['fatal: [a]: UNREACHABLE! => It broke', at]],
  [
    'an ignored failure',
    { ...failed, recovery: 'ignored' },
    {},
    ['fatal: [a]: FAILED! => It broke', at, '...ignoring'],
  ],
  [
    'a loop',
    {
      status: 'failed',
      items: [
        { label: 'x', status: 'changed', result: {} },
        { label: 'y', ...failed },
      ],
    },
    {},
    ['changed: [a] => (item=x)', 'failed: [a] (item=y) => It broke', at],
  ],
  [
    'a loop that fails after its items',
    { ...failed, items: [{ label: 'x', status: 'ok', result: {} }] },
    {},
    ['ok: [a] => (item=x)', 'fatal: [a]: FAILED! => It broke', at],
  ],
])('prints %s', async (_, fields, options, lines) => {
  const { stdout } = await report([ended('a', fields)], options);
  expect(linesOf(stdout)).toEqual(lines.length ? ['PLAY [play 0]', 'TASK [Install]', ...lines] : []);
});

test('repeats headers when other work cut in', async () => {
  const handler = { ...task('Restart'), isHandler: true };
  const { stdout } = await report([
    ended('a'),
    ended('a', { play: play(1) }),
    ended('b'),
    ended('a', { task: handler }),
  ]);
  expect(linesOf(stdout).join('|')).toBe(
    'PLAY [play 0]|TASK [Install]|ok: [a]|PLAY [play 1]|TASK [Install]|ok: [a]|' +
      'PLAY [play 0]|TASK [Install]|ok: [b]|RUNNING HANDLER [Restart]|ok: [a]',
  );
});

test('tells what a slow task waits for', async () => {
  const on = { play: play(), task: task(), host: 'a' };
  const progress: RunEvent = { type: 'task-progress', message: 'the lock', ...on };
  const { stdout } = await report([
    { type: 'play-start', play: play(), hosts: ['a'], steps: 1 },
    { type: 'task-start', ...on },
    { type: 'download', url: 'https://me:pw@x/runc?sig=1', state: 'running', received: 0 },
    { type: 'download', url: 'https://me:pw@x/runc?sig=1', state: 'running', received: 5 },
    { type: 'download', url: 'https://me:pw@x/runc?sig=1', state: 'done', received: 2e6 },
    progress,
    progress,
    { type: 'task-retry', retriesLeft: 2, ...on },
  ]);
  expect(linesOf(stdout).slice(1)).toEqual([
    'TASK [Install]',
    'downloading: https://x/runc',
    'downloaded: https://x/runc (2.0 MB)',
    'waiting: [a] => the lock',
    'FAILED - RETRYING: [a]: Install (2 retries left).',
  ]);
});

test('gives long details once for hosts that failed alike', async () => {
  const fields = { ...failed, failure: { ...failure, stderr: '1\n2\n3\n4' } };
  const { stdout } = await report([ended('a', fields), ended('b', fields)]);
  expect(linesOf(stdout).slice(-3)).toEqual(['fatal: [b]: FAILED! => It broke', at, '  The rest is as for a, above.']);
});
