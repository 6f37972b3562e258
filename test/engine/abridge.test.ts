import { expect, test } from 'vitest';
import { abridged } from '../../src/engine/task/abridge.ts';

test('a text is whole up to 4 million characters, and past that keeps 10,000 at each end', () => {
  const most = 'x'.repeat(4_000_000);
  expect(abridged(most) === most).toBe(true);
  const end = 'x'.repeat(9999);
  expect(abridged({ deep: [`<${most}>`] })).toEqual({ deep: [`<${end}\n(3980002 characters are left out)\n${end}>`] });
});

test('a list of lines that long keeps 100 at each end', () => {
  const lines = Array.from({ length: 5000 }, (_, index) => String(index).padEnd(999));
  expect(abridged(lines.slice(0, 4000))).toHaveLength(4000);
  expect(abridged(lines)).toEqual([...lines.slice(0, 100), '(4800 lines are left out)', ...lines.slice(-100)]);
});
