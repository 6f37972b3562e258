import { expect, test, vi } from 'vitest';
import { ended, open, terminal } from './support.ts';

const openDumb = () => open({ env: { TERM: 'dumb' } }, terminal);

test.each([
  ['y\n', true],
  [' YES \n', true],
  ['\n', false],
  ['yep\n', false],
  ['', false],
])('takes %j as %s', async (typed, expected) => {
  const { prompter, stdin } = await openDumb();
  const answer = prompter?.confirm('Go on?');
  stdin.end(typed);
  expect(await answer).toBe(expected);
});

test('asks in turn, holds output meanwhile, and never shows a secret', async () => {
  const { prompter, listener, stdin, stdout, stderr } = await openDumb();
  const answers = Promise.all([prompter?.secret('Password'), prompter?.confirm('Trust it?')]);
  await vi.waitFor(() => expect(stderr.text).toBe('Password: '));
  listener(ended('a'));
  expect(stdout.text).toBe('');
  stdin.write('hunterx\x7f2\r');
  await vi.waitFor(() => expect(stderr.text).toBe('Password: \nTrust it? [y/N] '));
  stdin.write('y\n');
  expect(await answers).toEqual(['hunter2', true]);
  expect(stdout.text).toContain('ok: [a]');
});

test('refuses to take the end of input as a secret', async () => {
  const { prompter, stdin } = await openDumb();
  stdin.end();
  await expect(prompter?.secret('Password')).rejects.toThrow('No answer');
});
