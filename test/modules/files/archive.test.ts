import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { archive } from '../../../src/modules/files/archive/archive.ts';
import { hostWith } from '../../support/few-tools.ts';
import { runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

test.each(['gz', 'zip'])('packs %s again only when a file changes or goes', async (format) => {
  const dir = scratch({ '-a': 'a', 'b\\n [c]': 'b', c: 'c' });
  const pack = async () => (await runModule(archive, { path: `${dir}/`, dest: `${dir}/all`, format })).changed;
  const changes = [await pack(), await pack()];
  writeFileSync(`${dir}/c`, 'd');
  changes.push(await pack());
  rmSync(`${dir}/c`);
  expect([...changes, await pack(), await pack()]).toEqual([true, false, true, true, false]);
});

test('removes only what it packed', async () => {
  const dir = scratch({ 't/a.log': 'a', 't/sub/keep.txt': 'k', 't/sub/b.log': 'b' });
  await runModule(archive, { path: `${dir}/t`, dest: `${dir}/t.tgz`, exclusion_patterns: '*.txt', remove: true });
  expect(String(execFileSync('tar', ['-tf', `${dir}/t.tgz`]))).toBe('t/a.log\nt/sub/\nt/sub/b.log\n');
  expect(readdirSync(`${dir}/t`, { recursive: true })).toEqual(['sub', 'sub/keep.txt']);
});

test('keeps the old archive and the files if packing fails', async () => {
  const dir = scratch({ 't/a': 'a', 't.tgz': 'old' });
  const host = hostWith(['gzip', 'find', 'rm', 'mv', 'chmod', 'id', 'sha256sum']);
  const result = await runModule(archive, { path: `${dir}/t`, dest: `${dir}/t.tgz`, remove: true }, { host });
  expect(result.msg).toMatch(/tar: .*not found/);
  expect([readdirSync(dir), readFileSync(`${dir}/t.tgz`, 'utf8')]).toEqual([['t', 't.tgz'], 'old']);
});
