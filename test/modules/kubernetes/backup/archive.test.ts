import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { digestOfBytes } from '../../../../src/host/source.ts';
import { openArchive } from '../../../../src/modules/kubernetes/backup/archive.ts';
import { localHost } from '../../../support/module.ts';
import { scratch } from '../../../support/scratch.ts';
import { altered, FIXTURE, fileOf, packed } from './archives.ts';

test('format 1 is read', async () => {
  const { manifest, files } = await openArchive(FIXTURE);
  expect(manifest).toEqual({
    created: '2026-01-02T03:04:05Z',
    kubernetes_version: '1.20.2',
    endpoint: '192.0.2.11:6443',
    pod_subnet: '10.244.0.0/16',
    service_subnet: '10.96.0.0/12',
    cluster_domain: 'cluster.local',
  });
  expect(String(files.get('pki/ca.crt'))).toContain('BEGIN CERTIFICATE');
  expect(files.has('snapshot.db')).toBe(false);
});

test('its snapshot streams to a host, and arrives only if it is the one that was checked', async () => {
  const { snapshot } = await openArchive(FIXTURE);
  const [host, folder] = [localHost(), scratch()];
  const path = join(folder, 'snapshot.db');
  const changed = { ...snapshot, sha256: '0'.repeat(64) };
  await expect(host.apply({ kind: 'write', path, source: changed, mode: 0o600 })).rejects.toThrow('changed while');
  expect(existsSync(path)).toBe(false);
  await expect.poll(() => readdirSync(folder)).toEqual([]);

  await host.apply({ kind: 'write', path, source: snapshot, mode: 0o600 });
  expect(digestOfBytes(readFileSync(path))).toBe(snapshot.sha256);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('a later format is named as such, whatever else it holds', async () => {
  const file = packed([{ path: 'manifest', bytes: Buffer.from('slipway-backup=2\n') }, { path: 'something/new' }]);
  await expect(openArchive(file)).rejects.toThrow('is a backup of format 2, and this Slipway reads formats up to 1');
});

test.each([
  ['text', () => fileOf('hello, this is no archive')],
  ['gzipped text', () => fileOf(gzipSync('hello'))],
  ['another tar file', () => packed([{ path: 'etc/passwd' }])],
  ['another manifest', () => packed([{ path: 'manifest', bytes: Buffer.from('a=1') }])],
])('%s is no backup', async (_, make) => {
  await expect(openArchive(make())).rejects.toThrow('is not a Slipway backup');
});

test('a missing file and a folder are refused', async () => {
  for (const file of [scratch(), join(scratch(), 'absent')]) await expect(openArchive(file)).rejects.toThrow('no file');
});

test('it is refused wherever it is cut or a bit is flipped', async () => {
  const whole = readFileSync(FIXTURE);
  const GZIP_HEADER_BYTES = 10;
  for (let at = whole.length - 1; at >= GZIP_HEADER_BYTES; at -= 97) {
    await expect(openArchive(fileOf(whole.subarray(0, at)))).rejects.toThrow('it is cut short');
    const flipped = Buffer.from(whole);
    flipped[at] ^= 1;
    await expect(openArchive(fileOf(flipped))).rejects.toThrow(/is damaged|not a Slipway backup/);
  }
});

test.each([
  [{ 'pki/ca.key': 'other' }, { keepsSums: true }, 'pki/ca.key does not match its checksum'],
  [{ 'pki/added.key': 'other' }, { keepsSums: true }, 'pki/added.key does not match its checksum'],
  [{ 'pod-routes': null }, { keepsSums: true }, 'it lacks pod-routes'],
  [{ 'pki/sa.key': null }, {}, 'it lacks pki/sa.key'],
  [{ 'snapshot.db': 'x'.repeat(4096) }, {}, 'the checksum that etcd gave it'],
  [{ 'pki/../../escaped': '' }, {}, 'has no place in a backup'],
  [{ '/etc/escaped': '' }, {}, 'has no place in a backup'],
  [{}, { extra: [{ path: 'pki/link', type: 'SymbolicLink', linkpath: '/etc' }] }, 'is not a plain file'],
  [{}, { extra: [{ path: 'pki/ca.key' }] }, 'is in it twice'],
])('%j with %j is refused: %s', async (changes, options, words) => {
  await expect(openArchive(await altered(changes, options))).rejects.toThrow(words);
});
