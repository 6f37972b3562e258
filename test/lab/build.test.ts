import { expect, test } from 'vitest';
import { staleSteps } from '../../src/lab/build.ts';
import { layoutOf } from '../../src/lab/layout.ts';
import { keyOf, type StepName } from '../../src/lab/steps.ts';
import { scratch } from '../support/scratch.ts';

const cached = (name: StepName, key = keyOf(name)) => ({ [`steps/${name}/file`]: '', [`steps/${name}.key`]: key });

test.each([
  ['an empty cache', {}, ['kubernetes', 'go', 'debian']],
  ['a cached input', cached('debian'), ['kubernetes', 'go']],
  ['a cached result, whose tools are not needed', cached('kubernetes'), []],
  [
    'a result of another script',
    { ...cached('debian'), ...cached('go'), ...cached('kubernetes', 'old') },
    ['kubernetes'],
  ],
  ['a step that was interrupted', { ...cached('debian'), 'steps/go/file': '' }, ['kubernetes', 'go']],
  ['a result that was deleted', { ...cached('debian'), 'steps/go.key': keyOf('go') }, ['kubernetes', 'go']],
])('what to build with %s', (_, files, stale) => {
  expect([...staleSteps(layoutOf({ SLIPWAY_LAB: scratch(files) }), ['kubernetes'])]).toEqual(stale);
});
