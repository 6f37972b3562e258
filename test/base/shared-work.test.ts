import { expect, test, vi } from 'vitest';
import { LONG_TEXT, oncePerBuffer, oncePerText } from '../../src/base/shared-work.ts';
import { Secrets } from '../../src/engine/secrets.ts';

const long = (end: string) => ' '.repeat(LONG_TEXT) + end;

test('equal long texts are worked on once', () => {
  const work = vi.fn((text: string) => text.trim());
  const once = oncePerText(work);
  expect(['a', 'b', 'a', 'b'].map((end) => once(long(end)))).toEqual(['a', 'b', 'a', 'b']);
  expect(work).toHaveBeenCalledTimes(2);
});

test('so is one long buffer', () => {
  const work = vi.fn(() => undefined);
  Array(3)
    .fill(Buffer.from(long('a')))
    .forEach(oncePerBuffer(work));
  expect(work).toHaveBeenCalledTimes(1);
});

test('a new secret is masked in a text that was masked before', () => {
  const secrets = new Secrets();
  expect(secrets.maskSettings(long('hunter2'))).toContain('hunter2');
  secrets.add('hunter2');
  expect(secrets.maskSettings(long('hunter2'))).not.toContain('hunter2');
});
