import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { slipway } from '../../support/cli.ts';
import { httpServer } from '../../support/http-server.ts';
import { scratch } from '../../support/scratch.ts';
import { sshProject } from '../../support/ssh-project.ts';

/** A limit on the size of files stands in for the controller's full disk: a write stops part way, and fails. */
const WITH_512_BYTES = { under: ['sh', '-c', 'ulimit -f 1; exec "$@"', 'sh'] };
const LONG_NAMED = { name: 'x'.repeat(600), command: 'true' };

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());

async function onFullDisk(tasks, args, { files = {}, prepare = (_cwd) => {} } = {}) {
  const { cwd, start } = await sshProject({ tasks }, { files: { 'out/file': 'old\n', ...files } });
  prepare(cwd);
  const { code, stdout, stderr } = await start(args, WITH_512_BYTES);
  expect(stderr).not.toMatch(/\n\s+at .*\.js/);
  const names = readdirSync(join(cwd, 'out'));
  const out = Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, 'out', name), 'utf8')]));
  return { cwd, code, said: stdout + stderr, out };
}

test('fetch keeps the old file', async () => {
  const tasks = [{ shell: 'seq 10000 >big' }, { fetch: { src: 'big', dest: 'out/file', flat: true } }];
  const { code, out } = await onFullDisk(tasks, ['run', 'play.yml']);
  expect([code, out]).toEqual([2, { file: 'old\n' }]);
});

test('the download cache keeps nothing, and says what to do', async () => {
  const { url } = await httpServer({ '/big': randomBytes(10_000) });
  const manifest = [{ url: `${url}/big`, path: '{{ home }}/big', tag: 'install' }];
  const { cwd, code, said } = await onFullDisk([{ content: { manifest } }], ['run', 'play.yml']);
  expect([code, said]).toEqual([2, expect.stringContaining('Set SLIPWAY_CACHE')]);
  expect(filesIn(join(cwd, '.cache'))).toEqual([]);
});

test('no half password is kept, which the next run would use', async () => {
  const tasks = [{ set_fact: { word: "{{ lookup('password', 'out/word length=600') }}" } }];
  const { code, out } = await onFullDisk(tasks, ['run', 'play.yml']);
  expect([code, out]).toEqual([2, { file: 'old\n' }]);
});

test('a saved plan keeps the old one', async () => {
  const tasks = [LONG_NAMED];
  const { code, said, out } = await onFullDisk(tasks, ['plan', 'play.yml', '--out', 'out/file']);
  expect([code, said, out]).toEqual([1, expect.stringContaining('Cannot write out/file'), { file: 'old\n' }]);
});

test.each(['out/file', 'link'])('the JUnit report at %s stays whole, and does not pass', async (file) => {
  const prepare = (cwd) => symlinkSync('out/file', join(cwd, 'link'));
  const { code, out } = await onFullDisk([LONG_NAMED], ['run', 'play.yml', '--junit', file], { prepare });
  expect([code, out]).toEqual([1, { file: expect.stringMatching(/did not get to its end.*<\/testsuites>\n$/s) }]);
});

test('the events end with a whole line, and the run goes on', async () => {
  const { code, said, out } = await onFullDisk([LONG_NAMED], ['run', 'play.yml', '--events', 'out/file']);
  expect([code, said]).toEqual([0, expect.stringContaining('Cannot write out/file')]);
  expect(out.file).toMatch(/^(\{.*\}\n)+$/);
});

test('known_hosts gets no half key, which would pass for a changed one', async () => {
  const file = `# ${'x'.repeat(450)}\n`;
  const trusting = ['-e', '{ "ansible_ssh_common_args": "-F none -o UserKnownHostsFile=out/file" }'];
  const args = ['run', 'play.yml', '--accept-new-host-keys', ...trusting];
  const { code, out } = await onFullDisk([{ ping: null }], args, { files: { 'out/file': file } });
  expect([code, out]).toEqual([4, { file }]);
});

test('init leaves no half file for the next init to keep', async () => {
  const cwd = scratch();
  const { code, stderr } = await slipway(['init'], { cwd, ...WITH_512_BYTES });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Cannot write')]);
  const sizes = filesIn(cwd).map(({ parentPath, name }) => statSync(join(parentPath, name)).size);
  expect(Math.max(...sizes)).toBeLessThan(512);
});
