import { test } from 'vitest';
import { checkOnNodes } from '../differential/harness/nodes.ts';
import { loadScenario, scenarioNames } from '../differential/harness/scenario.ts';

test.concurrent.for(scenarioNames('nodes'))('%s', async (name, { expect }) => {
  expect((await checkOnNodes(loadScenario('nodes', name))).join('\n')).toBe('');
});
