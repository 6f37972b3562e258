import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import type { HostProgress } from '../../../src/report/live/board.ts';
import { layOut } from '../../../src/report/live/layout.ts';
import type { Phase, PhaseState } from '../../../src/report/live/phase-line.ts';
import { palette } from '../../../src/report/palette.ts';

const canvas = { columns: 70, now: 2000, spinner: '*', paint: palette(false) };
const times = <Item>(length: number, make: (index: number) => Item) =>
  Array.from({ length }, (_, index) => make(index));
const downloads = (length: number) =>
  times(length, (index) => ({ url: `https://x/f${index}`, received: 1e6, total: 2e6 }));

function phase(state: PhaseState, size = 0, task = 'Join'): Phase {
  const hosts = times<HostProgress>(size, (index) => ({
    name: `n${index}`,
    state: 'busy',
    since: 0,
    ...(index ? { step: 3, task } : { step: 2, task: 'Pull', note: 'retrying' }),
  }));
  const play = { name: 'Up', hosts: new Map(hosts.map((host) => [host.name, host])), steps: 4, changed: 1 };
  return { state, play: { ...play, startedAt: 0, endedAt: state === 'done' ? 1000 : undefined } };
}

const header = (hosts: number, bar = '━━━━──────') => `* Up    2.0s  ${bar}  0/${hosts} hosts`;
const twoHosts = [header(2, '━━━───────'), '    n0  2/4  Pull  retrying', '    n1  3/4  Join'];
const three = [phase('done', 2), phase('running', 2), phase('waiting')];

test.each<[string, Phase[], number, number, string[], number]>([
  ['shows all that fits', three, 0, 5, ['✔ Up    1.0s  2 hosts, 1 changed', ...twoHosts, '○ Up'], 0],
  ['retires finished phases first', three, 0, 4, [...twoHosts, '○ Up'], 1],
  [
    'folds waiting phases',
    [phase('running', 2), ...times(29, () => phase('waiting'))],
    0,
    5,
    [...twoHosts, '○ Up', '○ 28 more phases'],
    0,
  ],
  [
    'groups hosts, slowest first',
    [phase('running', 50)],
    0,
    22,
    [header(50), '    n0        2/4  Pull  retrying', '    49 hosts  3/4  Join', ''],
    0,
  ],
  [
    'folds running phases last',
    times(30, () => phase('running', 50)),
    0,
    2,
    [header(50), '○ 29 more phases, 29 running'],
    0,
  ],
  [
    'lets downloads share a bar',
    [],
    4,
    8,
    ['↓ f0                ━━━━━─────  1.0 MB of 2.0 MB', '↓ 3 more downloads  ━━━━━─────  3.0 MB of 6.0 MB'],
    0,
  ],
])('%s', (_, phases, files, rows, lines, retired) => {
  const frame = layOut({ phases, downloads: downloads(files), nameWidth: 2 }, rows, canvas);
  expect(frame.lines).toEqual(lines);
  expect(frame.retired).toHaveLength(retired);
});

test('is never taller or wider than the screen', () => {
  const state = fc.constantFrom<PhaseState>('waiting', 'running', 'done', 'failed');
  const phases = fc.array(fc.tuple(state, fc.nat(50)), { maxLength: 30, size: 'max' });
  const upTo = (max: number) => fc.integer({ min: 1, max });
  const property = fc.property(phases, fc.nat(12), upTo(60), upTo(120), (plays, files, rows, columns) => {
    const scene = {
      phases: plays.map(([each, size]) => phase(each, size, '日本語\n🚀 '.repeat(9))),
      downloads: downloads(files),
      nameWidth: 20,
    };
    const { lines } = layOut(scene, rows, { ...canvas, columns, paint: palette(true) });
    expect(lines.join('\n').split('\n').length).toBeLessThanOrEqual(rows);
    expect(lines.filter((line) => stringWidth(line) > columns)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
