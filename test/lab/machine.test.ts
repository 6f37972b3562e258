import { expect, test } from 'vitest';
import { checkMachine } from '../../src/lab/machine.ts';

test.each([
  ['darwin', 'arm64', 0, 'The lab needs Linux on x86-64, and this is darwin on arm64'],
  ['linux', 'arm64', 0, 'this is linux on arm64'],
  ['linux', 'x64', 1000, 'The lab needs root'],
])('refuses %s on %s as user %i', (platform, arch, uid, message) => {
  expect(() => checkMachine({ platform, arch, getuid: () => uid })).toThrow(message);
});
