import { chmodSync, chownSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ensureAbsent, ensureDirectory, ensureFile } from '../../src/host/ensure.ts';
import { bytesSource } from '../../src/host/source.ts';
import { localHost } from '../support/module.ts';
import { scratch } from '../support/scratch.ts';

test('each says whether it made a change', async () => {
  const [host, root] = [localHost(), scratch()];
  const steps = [
    () => ensureDirectory(host, `${root}/a//b/`),
    () => ensureFile(host, `${root}/a/b/c`, bytesSource('x')),
    () => ensureFile(host, `${root}/a/b/c`, bytesSource('x'), { mode: 'u+x' }),
    () => ensureAbsent(host, `${root}/a`),
  ];
  for (const step of steps) expect([await step(), await step()]).toEqual([true, false]);
});

test('neither a file nor a directory takes the place of the other', async () => {
  const [host, root] = [localHost(), scratch({ a: '' })];
  await expect(ensureDirectory(host, `${root}/a/b`)).rejects.toThrow(`${root}/a is not a directory`);
  await expect(ensureFile(host, root, bytesSource(''))).rejects.toThrow('it is a directory');
});

test.runIf(process.getuid() === 0)('a file that root rewrites keeps its owners', async () => {
  const [host, root] = [localHost(), scratch({ theirs: '', roots: '' })];
  chownSync(`${root}/theirs`, 4321, 8765);
  chmodSync(`${root}/theirs`, 0o4755);
  // A new file here gets the directory's group.
  chownSync(root, 0, 8765);
  chmodSync(root, 0o2755);
  for (const name of ['theirs', 'roots']) await ensureFile(host, `${root}/${name}`, bytesSource('x'));
  expect(statSync(`${root}/theirs`)).toMatchObject({ uid: 4321, gid: 8765, mode: 0o104755 });
  expect(statSync(`${root}/roots`)).toMatchObject({ uid: 0, gid: 0 });
});
