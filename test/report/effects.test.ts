import { expect, test } from 'vitest';
import { ended, play, report, terminal } from './support.ts';

const effects = [{ host: 'a', kind: 'service', summary: 'restart web', reason: 'its unit changed' }];
const events = [
  { type: 'run-start', plays: [play()] },
  { type: 'play-start', play: play(), hosts: ['a', 'b'], steps: 1 },
  ended('a', { status: 'changed', effects }),
  ended('b', { status: 'unknown', waitsFor: 'Ask' }),
  { type: 'play-end', play: play() },
  { type: 'run-end', recap: new Map(), milliseconds: 1 },
];

test.each([
  ['plain', {}],
  ['live', terminal],
])('the %s view shows doubts, and effects and times where it is asked to', async (_, traits) => {
  const { stdout } = await report(events, { showDiff: true, slowest: 3 }, traits);
  expect(stdout).toMatch(/↻ restart web {2}its unit changed.*waits for 'Ask'.*SLOWEST TASKS.*PLAY RECAP/s);
  expect((await report(events, {}, traits)).stdout).not.toMatch(/restart web|SLOWEST/);
});
