import { expect, test } from 'vitest';
import { waitUntil } from '../../../src/modules/kubernetes/health.ts';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

test('a wait goes on until its condition holds', async () => {
  const host = localHost();
  const file = `${scratch()}/tries`;
  await waitUntil(host, { summary: 'twice', test: `echo try >>${file}; [ $(wc -l <${file}) = 2 ]` }, 60);
  expect(String(await host.read(file))).toBe('try\ntry\n');
});

test.each([
  ['its time is up', 1, 0],
  ['there is no use in it', 99, 600],
])('a wait ends with the reason when %s', async (_, code, seconds) => {
  const waiting = waitUntil(localHost(), { summary: "it's well", test: `echo why >&2; exit ${code}` }, seconds);
  await expect(waiting).rejects.toMatchObject({ output: { stderr: "Gave up waiting until it's well: why\n" } });
});
