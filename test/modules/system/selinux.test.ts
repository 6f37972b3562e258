import { expect, test } from 'vitest';
import { selinux } from '../../../src/modules/system/selinux.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from './pretend-host.ts';

const config = (state) => `# SELINUX= takes one of three values\nSELINUX=${state}\nSELINUXTYPE=targeted\n`;

test.each([
  ['1', 'enforcing', 'permissive', ['make SELinux permissive'], false],
  ['1', 'enforcing', 'disabled', ['make SELinux permissive'], true],
  ['0', 'permissive', 'enforcing', ['make SELinux enforcing'], false],
  [{ code: 1 }, 'disabled', 'enforcing', [], true],
  [{ code: 1 }, 'enforcing', 'disabled', [], false],
])('running %j and set to %s, asked for %s', async (enforce, before, state, actions, reboot_required) => {
  const host = pretendHost({ files: { 'etc/selinux/config': config(before) }, answers: { enforce } });
  const args = { state, policy: 'targeted' };
  expect(await runModule(selinux, args, { host })).toMatchObject({ changed: true, reboot_required });
  expect(await runModule(selinux, args, { host })).toMatchObject({ changed: false, reboot_required });
  expect(String(await host.read('/etc/selinux/config'))).toBe(config(state));
  expect(host.summaries()).toEqual(actions);
});

test.each([
  [{}, { state: 'disabled' }, 'Unable to find file /etc/selinux/config'],
  [
    { 'etc/selinux/config': config('disabled') },
    { state: 'enforcing' },
    "Policy is required if state is not 'disabled'",
  ],
  [{ 'etc/selinux/config': '' }, { state: 'enforcing', policy: 'mls' }, 'Policy mls does not exist in /etc/selinux/'],
])('%j refuses %j', async (files, args, msg) => {
  expect(await runModule(selinux, args, { host: pretendHost({ files }) })).toMatchObject({ failed: true, msg });
});
