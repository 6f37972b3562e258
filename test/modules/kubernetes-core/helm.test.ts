import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { helm } from '../../../src/modules/kubernetes-core/helm/helm.ts';
import { helmRepository } from '../../../src/modules/kubernetes-core/helm/helm-repository.ts';
import { withSetting } from '../../../src/modules/kubernetes-core/helm/set-values.ts';
import { runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

function fakeHelm() {
  const dir = scratch({
    helm: readFileSync(new URL('fake-helm.sh', import.meta.url)),
    newest: '1.0.0',
    'values.yml': 'db: {user: me, word: old}',
  });
  const binary_path = join(dir, 'helm');
  chmodSync(binary_path, 0o755);
  return { dir, binary_path, read: (name: string) => readFileSync(join(dir, name), 'utf8') };
}

test('a release changes only with its values or its chart, and its values stay off the command line', async () => {
  const { dir, binary_path, read } = fakeHelm();
  const site = {
    binary_path,
    name: 'site',
    namespace: 'shop',
    chart_ref: 'ours/web',
    values_files: [`${dir}/values.yml`],
  };
  const run = (more = {}) => runModule(helm, { ...site, values: { db: { word: 'hush' } }, ...more });
  expect(await run()).toMatchObject({
    changed: true,
    status: { chart: 'web-1.0.0', values: { db: { user: 'me', word: 'hush' } } },
  });
  expect(await run()).toMatchObject({ changed: false, failed: false });
  expect(await run({ update_repo_cache: true })).toMatchObject({ changed: true, status: { chart: 'web-2.0.0' } });
  expect(await run({ update_repo_cache: true })).toMatchObject({ changed: false, failed: false });
  expect(await run({ set_values: [{ value: 'db.word=hush2' }] })).toMatchObject({ changed: true });
  expect(await run({ state: 'absent' })).toMatchObject({ changed: true });
  expect(await run({ state: 'absent' })).toMatchObject({ changed: false, failed: false });
  expect(read('calls')).not.toContain('hush');
});

test('a repository is added once, with its password on standard input', async () => {
  const { binary_path, read } = fakeHelm();
  const run = (more = {}) =>
    runModule(helmRepository, {
      binary_path,
      name: 'ours',
      url: 'https://a.test',
      username: 'me',
      password: 'hush',
      ...more,
    });
  expect(await run()).toMatchObject({ changed: true });
  expect([read('password'), read('calls').includes('hush')]).toEqual(['hush', false]);
  expect(await run()).toMatchObject({ changed: false, failed: false });
  expect(await run({ url: 'https://b.test' })).toMatchObject({ failed: true });
  expect(await run({ url: 'https://b.test', force: true })).toMatchObject({ changed: true });
  expect(await run({ state: 'absent' })).toMatchObject({ changed: true });
});

test('a plan names an installation once, and makes none', async () => {
  const { binary_path, read } = fakeHelm();
  const task = (name: string) =>
    `{name: ${name}, helm: {binary_path: ${binary_path}, name: site, namespace: shop, chart_ref: ours/web}}`;
  const { lines } = await plan(`- {hosts: all, tasks: [${task('first')}, ${task('again')}]}`);
  expect(lines).toEqual(['first: install the release site from web']);
  expect(read('calls')).not.toContain('upgrade');
});

test.each([
  ['a.b=1,c=true,d=007,e=1.5', 'raw', { a: { b: 1 }, c: true, d: '007', e: '1.5' }],
  ['a\\.b=x\\,y,c={1,z}', 'raw', { 'a.b': 'x,y', c: [1, 'z'] }],
  ['a[1].b=null', 'raw', { a: [null, { b: null }] }],
  ['a=1', 'string', { a: '1' }],
  ['a={"b": [1, 2]}', 'json', { a: { b: [1, 2] } }],
  ['a=/notes', 'file', { a: 'text of /notes' }],
] as const)('set_values reads %s as %s', async (line, type, values) => {
  expect(await withSetting({}, line, type, async (path) => `text of ${path}`)).toEqual(values);
});
