import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kernelSetting, settingPath } from '../../../src/modules/system/kernel-setting.ts';
import { sysctl } from '../../../src/modules/system/sysctl.ts';
import { withSetting } from '../../../src/modules/system/sysctl-file.ts';
import { localHost, runModule } from '../../support/module.ts';
import { pretendHost } from './pretend-host.ts';

test.each([
  ['', '1', 'a.b=1\n'],
  ['# a.b = 0\n\nc.d = 2', '1', '# a.b = 0\n\nc.d=2\na.b=1\n'],
  ['a.b = 0\nc.d=2\na.b=3\n', '1', 'a.b=1\nc.d=2\n'],
  ['a.b=0\n; note\n', undefined, '; note\n'],
])('%j with a.b set to %s', (before, value, after) => {
  expect(withSetting(before, 'a.b', value)).toBe(after);
});

test.each([
  ['net.ipv4.conf.eth0/100.rp_filter', '/proc/sys/net/ipv4/conf/eth0.100/rp_filter'],
  ['net/ipv4/conf/eth0.100/rp_filter', '/proc/sys/net/ipv4/conf/eth0.100/rp_filter'],
])('%s is at %s', (key, path) => expect(settingPath(key)).toBe(path));

test('reads the running kernel', async () => {
  const host = localHost();
  expect(await host.look(kernelSetting('kernel.ostype'))).toBe('Linux');
  expect(await host.look(kernelSetting('kernel.no_such_key'))).toBeUndefined();
});

test.each([
  ['all is in place', 'a.b = 1\n', '1', {}, false, []],
  ['the kernel has drifted', 'a.b=1\n', '0', {}, true, ['set a.b to 1']],
  ['drift without reload', 'a.b=1\n', '0', { reload: false }, false, []],
  ['sysctl_set without reload', 'a.b=1\n', '0', { reload: false, sysctl_set: true }, true, ['set a.b to 1']],
  ['only the file lacks it', '', '1', {}, true, []],
  ['yes is 1', 'a.b=1\n', '1', { value: true }, false, []],
  ['tabs are spaces', 'a.b=1 2\n', '1\t2\n', { value: '1 2' }, false, []],
  ['the key waits for its module', '', { code: 1 }, {}, true, ['set a.b to 1']],
  ['the rest of the file is applied', 'c.d=2\n', '1', {}, true, ['set c.d to 2']],
  ['absent', 'a.b=1\n', '1', { state: 'absent' }, true, []],
])('%s', async (_, file, running, args, changed, summaries) => {
  const host = pretendHost({ files: { 'etc/sysctl.conf': file }, answers: { 'a/b': running } });
  const run = () => runModule(sysctl, { name: 'a.b', value: 1, ...args }, { host });
  expect(await run()).toEqual({ changed, failed: false });
  expect(await run()).toEqual({ changed: false, failed: false });
  expect(host.summaries()).toEqual(summaries);
});

test.each([
  ['its own key', 'a/b', {}, true],
  ['its own key, with ignoreerrors', 'a/b', { ignoreerrors: true }, false],
  ['another key', 'c/d', {}, false],
])('when the kernel refuses %s', async (_, key, args, failed) => {
  const host = pretendHost({ files: { 'etc/sysctl.conf': 'c.d=2\n' }, failures: [[key, 'refused']] });
  expect(await runModule(sysctl, { name: 'a.b', value: 1, ...args }, { host })).toMatchObject({ failed });
  expect(readFileSync(`${host.root}/etc/sysctl.conf`, 'utf8').includes('a.b')).toBe(!failed);
});

test('a file that is a link stays one', async () => {
  const host = pretendHost({ files: { 'etc/sysctl.conf': '' } });
  symlinkSync('sysctl.conf', `${host.root}/etc/99.conf`);
  await runModule(sysctl, { name: 'a.b', value: 1, sysctl_file: '/etc/99.conf' }, { host });
  expect(lstatSync(`${host.root}/etc/99.conf`).isSymbolicLink()).toBe(true);
  expect(readFileSync(`${host.root}/etc/sysctl.conf`, 'utf8')).toBe('a.b=1\n');
});

test.each([{ name: 'a/../../b', value: 1 }, { name: 'a.b' }, { name: 'a.b', value: '1\nc.d=2' }])(
  'refuses %j',
  async (args) => {
    const host = pretendHost();
    expect(await runModule(sysctl, args, { host })).toMatchObject({ failed: true });
    expect(host.actions).toEqual([]);
  },
);
