import { existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { removeKubeconfig } from '../../../../src/modules/kubernetes/reset/kubeconfigs.ts';
import { Remover } from '../../../../src/modules/kubernetes/reset/remover.ts';
import { play } from '../../../support/play.ts';
import { scratch } from '../../../support/scratch.ts';
import { pretendHost } from '../../system/pretend-host.ts';

const treeOf = (folder) => readdirSync(folder, { recursive: true }).sort();

test('nothing is removed through a mount, and a folder with a disk of its own is only emptied', async () => {
  const files = [
    'disk/state',
    'disk/lost+found/1',
    'kubelet/a/volume/data',
    'kubelet/a/state',
    'kubelet/own',
    'plain/state',
  ];
  const host = pretendHost({
    files: Object.fromEntries(files.map((path) => [path, ''])),
    answers: { mountinfo: '/\n/disk\n/kubelet/a/volume\n' },
  });
  const remover = new Remover(host);
  await remover.remove(['/disk', '/kubelet', '/plain', '/absent'], ['/kubelet/own']);
  expect(treeOf(host.root).join(' ')).toBe(
    'disk disk/lost+found disk/lost+found/1 kubelet kubelet/a kubelet/a/volume kubelet/a/volume/data kubelet/own',
  );
  expect(remover.spared).toEqual(['/kubelet/a/volume', '/kubelet/own']);
});

test('a folder that was moved behind a link is emptied, and a link within is not followed', async () => {
  const host = pretendHost({ files: { 'data/state': '', 'theirs/file': '' }, answers: { mountinfo: '/\n' } });
  symlinkSync('data', join(host.root, 'kubelet'));
  symlinkSync('../theirs', join(host.root, 'data/link'));
  await new Remover(host).remove(['/kubelet']);
  expect(treeOf(host.root)).toEqual(['data', 'kubelet', 'theirs', 'theirs/file']);
});

test.each([
  [['ours'], false],
  [['theirs'], true],
  [['ours', 'theirs'], true],
  [[], true],
])('a kubeconfig for %j stays: %s', async (authorities, stays) => {
  const clusters = authorities.map(
    (each) => `- cluster:\n    certificate-authority-data: ${btoa(each)}\n    server: x\n`,
  );
  const host = pretendHost({ files: { config: `clusters:\n${clusters.join('')}` } });
  await removeKubeconfig(host, '/config', Buffer.from('ours'));
  expect(existsSync(join(host.root, 'config'))).toBe(stays);
});

test('uninstall leaves an edited file, and one that another receipt lists', async () => {
  const root = scratch();
  const options = { files: { one: '1', two: '2', three: '3' }, extraVars: [`content_receipts_dir=${root}/receipts`] };
  const install = (label, ...names) =>
    `{ content: { name: ${label}, manifest: [${names.map((name) => `{ name: ${name}, path: ${root}/etc, tag: file }`)}] } }`;
  const run = (...tasks) => play(`- hosts: all\n  tasks: [${tasks}]`, options);
  expect((await run(install('ours', 'one', 'two', 'three'), install('theirs', 'two'))).failures).toEqual([]);
  writeFileSync(join(root, 'etc/three'), 'edited');

  expect((await run('{ uninstall: { names: [ours] } }')).recap).toEqual({ a: { ok: 1, changed: 1 } });
  expect(treeOf(join(root, 'etc'))).toEqual(['three', 'two']);
  expect(readdirSync(join(root, 'receipts'))).toEqual(['theirs']);
  expect((await run('{ uninstall: { names: [ours] } }')).recap).toEqual({ a: { ok: 1 } });
});
