import { expect, test } from 'vitest';
import { getent } from '../../../src/modules/accounts/getent.ts';
import { runModule } from '../../support/module.ts';

test.each([
  [{ database: 'passwd', key: 'root' }, { ansible_facts: { getent_passwd: { root: expect.arrayContaining(['0']) } } }],
  [{ database: 'group', key: '-no-', fail_key: false }, { ansible_facts: { getent_group: { '-no-': null } } }],
  [{ database: 'group', key: '-no-' }, { failed: true }],
  [{ database: 'nothing' }, { msg: 'Missing arguments, or database unknown.' }],
])('%j', async (args, expected) => {
  expect(await runModule(getent, { service: 'files', ...args })).toMatchObject(expected);
});
