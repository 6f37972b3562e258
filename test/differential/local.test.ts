import { expect, test } from 'vitest';
import { checkLocal } from './harness/local.ts';
import { loadScenario, scenarioNames } from './harness/scenario.ts';

test.each(scenarioNames('local'))('%s', async (name) => {
  expect((await checkLocal(loadScenario('local', name))).join('\n')).toBe('');
});
