import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { readSavedPlan } from '../../../src/engine/plan/saved-plan.ts';
import { scratch } from '../../support/scratch.ts';

test.each([
  ['{', '', 'not a saved plan'],
  ['"version": 1', '"version": 2', 'version 2'],
  ['"salt"', '"pepper"', 'damaged'],
  ['"status": "changes"', '"status": "failed"', 'This plan failed'],
  ['"offline": false', '"offline": true', 'made offline'],
])('with %s as %s, a saved plan is refused: %s', (from, to, message) => {
  const saved = readFileSync(packagePath('test/cli/fixtures/saved-plan-1.json'), 'utf8').replace(from, to);
  expect(() => readSavedPlan(join(scratch({ saved }), 'saved'))).toThrow(message);
});
