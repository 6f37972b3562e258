import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';

test('V8 accepts the code that the build has saved', () => {
  const ask = "import('./bin/precompiled.js').then(({ script }) => console.log(script.cachedDataRejected))";
  expect(execFileSync(process.execPath, ['-e', ask], { cwd: packagePath(), env: {}, encoding: 'utf8' })).toBe(
    'false\n',
  );
});
