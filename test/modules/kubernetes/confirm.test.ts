import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { play } from '../../support/play.ts';

test.each([
  [['confirm=reset'], true],
  [['confirm=restore,reset'], true],
  [['confirm=restore'], false],
  [['confirm=yes'], false],
  [[], false],
])('without a terminal, with %j, whether the job goes on is %s', async (extraVars, goesOn) => {
  const playbook = [
    { hosts: 'all', tasks: [{ confirm: { job: 'reset', hosts: ['a', 'b'], loss: 'They lose their pods.' } }] },
    { hosts: 'all', tasks: [{ file: { path: '{{ dir }}/done', state: 'touch' } }] },
  ];
  const { dir, failures } = await play(JSON.stringify(playbook), { extraVars, files: { hosts: 'a\nb' } });
  expect(existsSync(`${dir}/done`)).toBe(goesOn);
  expect(JSON.stringify(failures).includes('This runs reset on a, b. They lose their pods.')).toBe(!goesOn);
});
