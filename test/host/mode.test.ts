import { execFileSync } from 'node:child_process';
import { chmodSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyMode, parseMode } from '../../src/host/mode.ts';
import { scratch } from '../support/scratch.ts';

const letters = (alphabet) => fc.subarray([...alphabet]).map((chosen) => chosen.join(''));
const joined = (part, glue) => fc.array(part, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(glue));
const pair = (...parts) => fc.tuple(...parts).map((each) => each.join(''));
const action = pair(fc.constantFrom(...'+-='), fc.oneof(letters('rwxXst'), fc.constantFrom(...'ugo')));
const symbolic = joined(pair(fc.oneof(letters('ugo'), fc.constant('a')), joined(action, '')), ',');

test('symbolic modes do what chmod does', () => {
  const drawn = fc.record({
    mode: symbolic,
    bits: fc.nat(0o7777),
    umask: fc.constantFrom(0, 0o22, 0o77),
    isDirectory: fc.boolean(),
  });
  const cases = fc.sample(drawn, { seed: 1, numRuns: 300 });
  const root = scratch(
    Object.fromEntries(cases.map(({ isDirectory }, index) => [isDirectory ? `${index}/f` : index, ''])),
  );
  for (const [index, { bits }] of cases.entries()) chmodSync(`${root}/${index}`, bits);
  // chmod exits with 1 when the umask held it back.
  const script = cases.map(({ mode, umask }, index) => `umask ${umask.toString(8)}; chmod -- ${mode} ${index} || :`);
  execFileSync('sh', { cwd: root, input: script.join('\n'), stdio: ['pipe', 'ignore', 'ignore'] });
  const real = cases.map((each, index) => ({ ...each, after: statSync(`${root}/${index}`).mode & 0o7777 }));
  for (const index of cases.keys()) chmodSync(`${root}/${index}`, 0o700);
  // With `=`, GNU chmod keeps a directory's setuid and setgid bits; Ansible clears them.
  const compared = ({ mode, isDirectory }) => (isDirectory && mode.includes('=') ? 0o1777 : 0o7777);
  expect(
    real.filter((each) => (applyMode(parseMode(each.mode), each.bits, each) ^ each.after) & compared(each)),
  ).toEqual([]);
});

test.each([
  ['644', 0o644],
  ['01777', 0o1777],
  ['0o600', 0o600],
  [493, 0o755],
])('reads %j', (written, bits) => {
  expect(parseMode(written)).toBe(bits);
});

test.each(['', '888', '17777', 'rwx', 'u=rw,', 'u+z', -1])('refuses %j', (written) => {
  expect(() => parseMode(written)).toThrow('is not a file mode');
});
