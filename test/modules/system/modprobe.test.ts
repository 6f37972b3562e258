import { expect, test } from 'vitest';
import { isLoaded, modprobe } from '../../../src/modules/system/modprobe.ts';
import { localHost, runModule } from '../../support/module.ts';
import { pretendHost } from './pretend-host.ts';

const LOADED = { '/sys/module': '' };

test('a module that the kernel does not have is not loaded', async () => {
  expect(await localHost().look(isLoaded('no-such-module'))).toBe(false);
});

test.each([
  [{}, { params: 'a=1 b="2 3"' }, ["modprobe dummy a=1 'b=2 3'"]],
  [LOADED, {}, []],
  [LOADED, { state: 'absent' }, ['modprobe -r dummy']],
  [{}, { state: 'absent' }, []],
])('%j, asked for %j', async (answers, args, commands) => {
  const host = pretendHost({ answers });
  await runModule(modprobe, { name: 'dummy', ...args }, { host });
  expect(await runModule(modprobe, { name: 'dummy', ...args }, { host })).toMatchObject({
    changed: false,
    failed: false,
  });
  expect(host.actions.map(({ script }) => script.replace(/^\S+ /, ''))).toEqual(commands);
});

const OWN = 'etc/modules-load.d/ip_vs.conf';
const SHARED = 'etc/modules-load.d/k8s.conf';
const OPTIONS = 'etc/modprobe.d/ip_vs.conf';

test.each([
  [{}, { persistent: 'present' }, { [OWN]: 'ip_vs\n' }],
  [{ [SHARED]: 'ip-vs\n' }, { persistent: 'present' }, { [OWN]: undefined }],
  [{ [SHARED]: 'ip_vs_rr\n' }, { persistent: 'present' }, { [OWN]: 'ip_vs\n' }],
  [{ [SHARED]: 'ip_vs\noverlay\n' }, { persistent: 'absent' }, { [SHARED]: '#ip_vs\noverlay\n' }],
  [
    { [OPTIONS]: 'options ip_vs a=1\n' },
    { persistent: 'present', params: 'a=2' },
    { [OPTIONS]: '#options ip_vs a=1\noptions ip_vs a=2\n' },
  ],
])('at boot: %j, asked for %j', async (files, args, expected) => {
  const host = pretendHost({ files, answers: LOADED });
  await runModule(modprobe, { name: 'ip_vs', ...args }, { host });
  for (const [path, content] of Object.entries(expected))
    expect((await host.read(`/${path}`))?.toString()).toBe(content);
  expect(await runModule(modprobe, { name: 'ip_vs', ...args }, { host })).toMatchObject({
    changed: false,
    failed: false,
  });
});
