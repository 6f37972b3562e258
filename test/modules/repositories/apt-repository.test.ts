import { expect, test } from 'vitest';
import { aptRepository } from '../../../src/modules/repositories/apt/apt-repository.ts';
import { deb822Repository } from '../../../src/modules/repositories/apt/deb822-repository.ts';
import { httpServer } from '../../support/http-server.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';
import { SECOND } from './keys/samples.ts';
import { downloadingHost } from './support.ts';

const SOURCES = '/etc/apt/sources.list.d';
const MAIN = '/etc/apt/sources.list';
const repo = 'deb http://a.example/ b main';

test.each([
  [
    'deb [arch=amd64 signed-by=/a.asc] https://download.docker.com/linux/ubuntu jammy stable',
    'download_docker_com_linux_ubuntu',
  ],
  ['deb https://pkgs.k8s.io/core:/stable:/v1.30/deb/ /', 'pkgs_k8s_io_core_stable_v1_30_deb'],
  ['deb-src http://me:word@a.example:81/b-c ./', 'a_example_81_b_c'],
])('%s goes to %s.list', async (line, name) => {
  const host = downloadingHost();
  const path = `${SOURCES}/${name}.list`;
  expect(await runModule(aptRepository, { repo: `${line}\n` }, { host })).toMatchObject({ sources_added: [path] });
  expect(await runModule(aptRepository, { repo: line, filename: 'b' }, { host })).toMatchObject({ changed: false });
  expect(await host.text(path)).toBe(`${line}\n`);
  expect(host.summaries()).toEqual(['update the package lists']);
});

test.each([
  [`#  ${repo} # why\n#x\n`, 'present', `${repo} # why\n#x\n`],
  [`# ${repo}\n${repo}\n`, 'present', `# ${repo}\n${repo}\n`],
  [`# ${repo}\ndeb  http://a.example/\tb main # why\n`, 'absent', `# ${repo}\n`],
  [`${repo} more\n`, 'absent', `${repo} more\n`],
  [`${repo}\n`, 'absent', undefined],
])('%j, %s', async (before, state, after) => {
  const host = downloadingHost({ files: { [MAIN]: before } });
  expect(await runModule(aptRepository, { repo, state }, { host })).toMatchObject({ changed: before !== after });
  expect(await host.text(MAIN)).toBe(after);
});

test('a source that cannot be used is taken back', async () => {
  const host = downloadingHost({ files: { [`${SOURCES}/a.list`]: '# Ours' }, failures: [['update', 'NO_PUBKEY 1']] });
  expect((await runModule(aptRepository, { repo, filename: 'a' }, { host })).msg).toContain('NO_PUBKEY');
  expect(await host.text(`${SOURCES}/a.list`)).toBe('# Ours');
});

test('a PPA comes with the key that Launchpad names', async () => {
  const answers = {
    'command -v curl': 'curl',
    'api.launchpad.net/1.0/~one/+archive/ubuntu/two-2.8': btoa(`{"signing_key_fingerprint": "${SECOND.fingerprint}"}`),
    [`search=0x${SECOND.fingerprint}`]: btoa(SECOND.text),
  };
  const host = pretendHost({ answers, files: { 'etc/os-release': 'ID=ubuntu\nVERSION_CODENAME=noble\n' } });
  await runModule(aptRepository, { repo: 'ppa:one/two-2.8' }, { host });
  expect(String(await host.read(`${SOURCES}/ppa_one_two_2_8_noble.list`))).toBe(
    'deb https://ppa.launchpadcontent.net/one/two-2.8/ubuntu noble main\n',
  );
  expect(await host.stat('/etc/apt/trusted.gpg.d/B19B9C499B5E427B.gpg')).toBeDefined();
});

test.each([
  ['https://a.example/ b main', 'is not a source'],
  ['ppa:a/b/c', 'does not name a PPA'],
  ['ppa:a/b', 'built for Ubuntu'],
])('refuses %s', async (line, message) => {
  expect((await runModule(aptRepository, { repo: line }, { host: pretendHost() })).msg).toContain(message);
});

test('a deb822 source comes and goes with its key', async () => {
  const { url } = await httpServer({ '/key': SECOND.text });
  const host = downloadingHost({ files: { [`${SOURCES}/other`]: '' } });
  const args = { name: 'My_Repo 1.2', uris: url, suites: '/', signed_by: `${url}/key`, by_hash: false };
  const [dest, key_filename] = [`${SOURCES}/my-repo-12.sources`, '/etc/apt/keyrings/my-repo-12.asc'];
  expect(await runModule(deb822Repository, args, { host })).toMatchObject({ changed: true, dest, key_filename });
  expect(await runModule(deb822Repository, args, { host })).toMatchObject({ changed: false });
  expect(await host.text(dest)).toBe(
    `By-Hash: no\nX-Repolib-Name: My_Repo 1.2\nSigned-By: ${key_filename}\nSuites: /\nTypes: deb\nURIs: ${url}\n`,
  );
  await runModule(deb822Repository, { name: args.name, state: 'absent' }, { host });
  expect(await Promise.all([host.stat(dest), host.stat(key_filename)])).toEqual([undefined, undefined]);
});

test('a deb822 source can hold its key', async () => {
  const host = pretendHost({ files: { [`${SOURCES}/other`]: '' } });
  const args = { name: 'a', uris: 'http://a.example', suites: ['b', 'c'], signed_by: SECOND.text };
  const result = await runModule(deb822Repository, args, { host });
  expect(result.repo).toMatch(/Signed-By:\n {4}-----BEGIN.*\n {4}\.\n( {4}\S.*\n)+Suites: b c\n/);
});
