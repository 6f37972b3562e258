import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ended, linesOf, open, play, task, terminal } from '../support.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] }));
afterEach(() => void vi.useRealTimers());

const failed = { status: 'failed', failure: { message: 'It broke', stderr: 'no' } } as const;
const FRAME = new RegExp(`${'\x1b'}\\[\\?7l.*?\\[\\?7h`, 'gs');
const permanent = (text: string) => linesOf(text.replace(FRAME, ''));

async function started(hosts: string[]) {
  const reporter = await open({}, terminal);
  reporter.listener({ type: 'run-start', plays: [play(0), play(1)] });
  reporter.listener({ type: 'play-start', play: play(), hosts, steps: 2 });
  for (const host of hosts) reporter.listener({ type: 'task-start', play: play(), task: task(), host });
  return reporter;
}

test('prints hosts that failed alike as one block, then how each phase ended', async () => {
  const hosts = ['w1', 'w2', 'w3', 'm'];
  const { listener, stdout, close } = await started(hosts);
  for (const host of hosts) {
    listener(ended(host, host === 'm' ? { status: 'changed', shown: { msg: 'Fine' } } : failed));
    listener({ type: 'host-end', play: play(), host, failed: host !== 'm' });
    await vi.advanceTimersByTimeAsync(200);
  }
  listener({ type: 'play-end', play: play() });
  await close();
  expect(permanent(stdout.text)).toEqual([
    '✖ Install  failed',
    '  w[1:3]: It broke',
    '  at      /nowhere/site.yml:7',
    '  stderr  no',
    '› Install  changed',
    '  m: Fine',
    '✖ play 0    0.8s  3 of 4 failed, 1 changed',
    '- play 1  not run',
  ]);
  expect(vi.getTimerCount()).toBe(0);
});

test('does not keep a failure back for a slow host', async () => {
  const { listener, stdout, close } = await started(['a', 'b']);
  listener(ended('a', failed));
  await vi.advanceTimersByTimeAsync(1100);
  expect(permanent(stdout.text)).toContain('  a: It broke');
  await close();
  expect(permanent(stdout.text)).toContain('✖ play 0    1.1s  stopped, 0 changed');
});

test('draws by the clock, not for each event', async () => {
  const { listener, stdout, close } = await started(['a']);
  for (let left = 999; left > 0; left--) {
    listener({ type: 'task-retry', play: play(), task: task(), host: 'a', retriesLeft: left });
  }
  await vi.advanceTimersByTimeAsync(100);
  expect(stdout.text.match(FRAME)).toEqual([expect.stringContaining('a  1/2  Install  retrying, 1 left')]);
  await close();
});

test('keeps still while a question is open', async () => {
  const { prompter, stdin, stdout, close } = await started(['a']);
  const answer = prompter?.confirm('Trust it?');
  await vi.advanceTimersByTimeAsync(500);
  expect(stdout.text).toBe('');
  stdin.write('y\n');
  await answer;
  await vi.advanceTimersByTimeAsync(100);
  expect(stdout.text).toContain('Install');
  await close();
});
