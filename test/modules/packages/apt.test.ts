import { expect, test } from 'vitest';
import { Unknown } from '../../../src/base/unknown.ts';
import { apt } from '../../../src/modules/packages/apt/apt.ts';
import { dpkgSelections } from '../../../src/modules/packages/apt/dpkg-selections.ts';
import { anyPackage } from '../../../src/modules/packages/package.ts';
import { packageFacts } from '../../../src/modules/packages/package-facts.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

const INSTALLED = `curl|amd64|7.88.1-10|install ok installed|web|
kubelet|amd64|1.30.2-1.1|hold ok installed|admin|
mawk|amd64|1.3.4|install ok installed|utils|awk, other (= 1)
old|all|1|deinstall ok config-files|misc|
`;
const UPDATE = 'update the package lists';

const debian = ({ answers = {}, ...rest } = {}) =>
  pretendHost({ answers: { 'dpkg-query': INSTALLED, 'command -v apt-get': 'apt\n', ...answers }, ...rest });

test.each([
  [{ name: 'curl,mawk' }, {}, []],
  [{ pkg: ['curl:amd64', 'kubelet=1.30.*'] }, {}, []],
  [{ name: ['curl', 'socat', 'old'] }, {}, ['install socat, old']],
  [{ name: 'kubelet=1.31.*' }, {}, ['install kubelet=1.31.*']],
  [{ name: 'curl>=7' }, { 'compare-versions': '' }, []],
  [{ name: 'awk' }, { simulate: '' }, []],
  [{ name: 'awk' }, { simulate: { code: 100 } }, []],
  [{ name: 'awk' }, { simulate: 'Inst awk (1)\n' }, ['install awk']],
  [{ name: 'socat', only_upgrade: true }, {}, []],
  [{ name: 'curl', state: 'latest' }, { simulate: '0 upgraded' }, []],
  [{ name: 'curl', state: 'latest' }, { simulate: 'Inst curl [7] (8)\n' }, ['upgrade curl']],
  [{ name: 'kube*,old,socat,awk', state: 'absent' }, {}, ['remove kubelet']],
  [{ name: 'old', state: 'absent', purge: true }, {}, ['purge old']],
  [{ upgrade: true }, { simulate: 'Inst curl\n' }, ['upgrade all packages']],
  [{ autoremove: true }, { simulate: '' }, []],
  [{ cache_valid_time: 60 }, { 'date +%s': '1000\n990\n' }, []],
  [{ cache_valid_time: 60 }, { 'date +%s': '1000\n900\n' }, [UPDATE]],
  [{ deb: '/a.deb' }, { 'dpkg-deb': 'curl 7.88.1-10' }, []],
  [{ deb: '/a.deb' }, { 'dpkg-deb': 'curl 8' }, ['install /a.deb']],
])('%j with %j', async (args, answers, summaries) => {
  const host = debian({ answers, files: { 'a.deb': '' } });
  expect(await runModule(apt, args, { host })).toMatchObject({ changed: summaries.length > 0, failed: false });
  expect(await runModule(apt, args, { host })).toMatchObject({ changed: false, failed: false });
  expect(host.summaries()).toEqual(summaries);
});

test('autoclean gets none of the options that it refuses', async () => {
  const host = debian({ answers: { autoclean: 'Del curl 7 [1 B]\n', autoremove: '' } });
  await runModule(apt, { autoclean: true, autoremove: true, purge: true }, { host });
  expect(host.actions.map(({ script }) => script.replace(/.*apt-get/, ''))).toEqual([' -q autoclean']);
});

test('gives what apt-get printed', async () => {
  const result = await runModule(apt, { name: 'socat' }, { host: debian() });
  expect(result).toMatchObject({ stdout: 'Did install socat\n', stdout_lines: ['Did install socat'], stderr: '' });
});

test('lists that a plan has not updated cannot show that all is up to date', async () => {
  const host = debian({ answers: { simulate: '' } });
  await expect(runModule(apt, { upgrade: 'dist', update_cache: true }, { host })).rejects.toThrow(Unknown);
});

test('fresh lists are no change beside packages', async () => {
  const result = await runModule(apt, { name: 'curl', update_cache: true }, { host: debian() });
  expect(result).toMatchObject({ changed: false, cache_updated: true });
});

test.each([
  [undefined, 1, ['install socat', UPDATE, 'install socat'], undefined],
  [undefined, 2, ['install socat', UPDATE, 'install socat'], "No package matching 'socat' is available"],
  [false, 1, ['install socat'], "No package matching 'socat' is available"],
])('update_cache %s, and a package that is unknown %i times', async (update_cache, times, summaries, message) => {
  const host = debian({ failures: Array(times).fill(['socat', 'E: Unable to locate package socat']) });
  const { msg } = await runModule(apt, { name: 'socat', update_cache }, { host });
  expect(msg?.split(':')[0]).toBe(message);
  expect(host.summaries()).toEqual(summaries);
});

const APT_LOCK = 'E: Could not get lock /var/lib/dpkg/lock-frontend. It is held by process 42 (unattended-upgr)';

test.each([
  [apt, { name: 'socat' }, APT_LOCK, 'process 42 (unattended-upgr)'],
  [
    dpkgSelections,
    { name: 'curl', selection: 'hold' },
    'dpkg: error: dpkg frontend lock was locked by another process with pid 42',
    'process 42',
  ],
])('waits for the lock, and names its holder: %#', async (module, args, complaint, holder) => {
  const messages = [];
  const locked = () => debian({ failures: [['', complaint]] });
  const result = await runModule(module, args, { host: locked(), progress: (message) => messages.push(message) });
  expect(result).toMatchObject({ changed: true, failed: false });
  expect(messages).toEqual([`Waiting for ${holder} to release the package lock`]);
  expect((await runModule(module, { ...args, lock_timeout: 0 }, { host: locked() })).msg).toContain(`${holder} holds`);
});

test.each([{ name: '--purge' }, { name: 'a b' }, { name: 'a', upgrade: 'dist' }, { name: '*' }])(
  'refuses %j',
  async (args) => {
    const host = debian();
    expect(await runModule(apt, args, { host })).toMatchObject({ failed: true });
    expect(host.actions).toEqual([]);
  },
);

test('later tasks find what an install leaves', async () => {
  const host = debian();
  const hold = () => runModule(dpkgSelections, { name: 'kubeadm', selection: 'hold' }, { host });
  expect(await hold()).toMatchObject({ before: 'not present', failed: false });
  await runModule(anyPackage, { name: 'kubeadm=1.30.2-1.1', install_recommends: false }, { host });
  expect(host.actions[0].script).toMatch(/--no-install-recommends install kubeadm=1.30.2-1.1$/);
  expect(await hold()).toMatchObject({ changed: true, before: 'install', after: 'hold' });
  expect(await hold()).toMatchObject({ changed: false });
  const { packages } = (await runModule(packageFacts, {}, { host })).ansible_facts;
  expect(Object.keys(packages)).toEqual(['curl', 'kubelet', 'mawk', 'kubeadm']);
  expect(packages.kubeadm).toMatchObject([{ version: '1.30.2-1.1', source: 'apt' }]);
});
