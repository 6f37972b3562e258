import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cron } from '../../../src/modules/system/cron/cron.ts';
import { runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const JOB = '#Ansible: a\n* * * * * root run\n';

test.each([
  ['X=1', { job: 'run\n' }, `X=1\n${JOB}`],
  ['* * * * * root run\n', { job: 'run' }, JOB],
  [`${JOB}# end\n`, { job: 'go', special_time: 'daily', disabled: true }, '#Ansible: a\n#@daily root go\n# end\n'],
  [`X=1\n${JOB}`, { state: 'absent' }, 'X=1\n'],
  [JOB, { state: 'absent' }, undefined],
  [JOB, { env: true, value: 'b c' }, `a="b c"\n${JOB}`],
  ['X=1\nY=2\n', { env: true, value: '', insertafter: 'X' }, 'X=1\na=""\nY=2\n'],
])('%j with %j', async (before, given, after) => {
  const cron_file = `${scratch({ jobs: before })}/jobs`;
  const args = { name: 'a', user: 'root', cron_file, ...given };
  expect(await runModule(cron, args)).toMatchObject({ changed: true });
  expect(await runModule(cron, args)).toMatchObject({ changed: false, failed: false });
  expect(existsSync(cron_file) ? readFileSync(cron_file, 'utf8') : undefined).toBe(after);
});

test.each([[{}], [{ job: 'a\nb' }], [{ job: 'a', special_time: 'daily', hour: 1 }], [{ job: 'a', user: null }]])(
  '%j is refused',
  async (given) => {
    const args = { name: 'a', user: 'root', cron_file: `${scratch()}/jobs`, ...given };
    expect(await runModule(cron, args)).toMatchObject({ failed: true });
  },
);
