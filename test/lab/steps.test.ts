import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { isStepName, keyOf, STEPS } from '../../src/lab/steps.ts';
import { scratch } from '../support/scratch.ts';

test.each([
  ['apt.txt', ['apt']],
  ['packages.sh', ['packages', 'python-packages']],
  ['node.sh', ['node', 'python', 'packages', 'python-packages']],
  ['crictl.go', ['crictl', 'releases', 'kubernetes-apt', 'crictl-v1', 'current']],
  ['go.sh', ['go']],
  ['kubernetes.sh', ['kubernetes', 'releases', 'registry', 'kubernetes-apt', 'current']],
])('an edit to %s makes %j stale, and no other step', (file, stale) => {
  const folder = scratch();
  cpSync(packagePath('lab', 'steps'), folder, { recursive: true });
  appendFileSync(join(folder, file), '\n');
  const names = Object.keys(STEPS).filter(isStepName);
  expect(names.filter((name) => keyOf(name, folder) !== keyOf(name))).toEqual(stale);
});
