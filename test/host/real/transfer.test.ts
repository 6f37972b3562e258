import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { localSource } from '../../../src/content/local-file.ts';
import { checkedChunks } from '../../../src/host/controller-file.ts';
import { RealHost } from '../../../src/host/real/real-host.ts';
import { Connection } from '../../../src/host/shell/connection.ts';
import { digestOfBytes } from '../../../src/host/source.ts';
import { LocalTransport } from '../../../src/transport/local.ts';
import { editUnseen } from '../../modules/content/support.ts';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const [BIG, OTHER] = [randomBytes(1_200_000), randomBytes(1_200_000)];
const EDITS = [
  ['is cut short', (file) => truncateSync(file, 1000)],
  ['gets other bytes of the same size and time', (file) => editUnseen(file, OTHER)],
];

async function setUp() {
  const [file, root] = [`${scratch({ big: BIG })}/big`, scratch({ a: 'old' })];
  const source = await localSource(file);
  const write = (host = localHost()) => host.apply({ kind: 'write', path: `${root}/a`, source });
  const left = () => readdirSync(root).map((name) => [name, statSync(`${root}/${name}`).size]);
  return { file, root, source, write, left };
}

test('a file of many chunks arrives as it is', async () => {
  const { root, write } = await setUp();
  await write();
  expect(readFileSync(`${root}/a`).equals(BIG)).toBe(true);
});

test.each(EDITS)('a file that %s after it was hashed is not placed', async (_, edit) => {
  const { file, write, left } = await setUp();
  edit(file);
  await expect(write()).rejects.toThrow('changed on the controller');
  await vi.waitFor(() => expect(left()).toEqual([['a', 3]]));
});

async function sendWhile(edit) {
  const { file, source } = await setUp();
  const sent = [];
  try {
    for await (const chunk of checkedChunks(source)) if (sent.push(Buffer.from(chunk)) === 1) edit(file);
    return { bytes: Buffer.concat(sent) };
  } catch (error) {
    return { bytes: Buffer.concat(sent), error };
  }
}

test.each(EDITS)('a file that %s while it is sent never reaches its size', async (_, edit) => {
  const { bytes, error } = await sendWhile(edit);
  expect([bytes.length < BIG.length, error.message]).toEqual([true, expect.stringContaining('changed')]);
});

test('a file that is replaced by a rename while it is sent arrives as it was', async () => {
  const { bytes, error } = await sendWhile((file) => {
    writeFileSync(`${file}.new`, OTHER);
    renameSync(`${file}.new`, file);
  });
  expect([bytes.equals(BIG), error]).toEqual([true, undefined]);
});

test('input that ends early is not placed', async ({ onTestFinished }) => {
  const { write, left } = await setUp();
  const connection = new Connection(new LocalTransport());
  onTestFinished(() => connection.close());
  const cut = new RealHost({ run: (script) => connection.shell().run(script, { stdin: BIG.subarray(0, -1) }) });
  await expect(write(cut)).rejects.toMatchObject({ output: { stderr: '1199999 of 1200000 bytes arrived\n' } });
  expect(left()).toEqual([['a', 3]]);
});

test.each(['sha256', 'md5'])('big and small files each get their own %s', async (algorithm) => {
  const files = { small: Buffer.from('a'), 'big\nlater': BIG, 'back\\slash': Buffer.from('b'), other: OTHER };
  const [host, root] = [localHost(), scratch(files)];
  const names = ['absent', ...Object.keys(files)];
  expect(await Promise.all(names.map((name) => host.digest(`${root}/${name}`, algorithm)))).toEqual([
    undefined,
    ...Object.values(files).map((bytes) => digestOfBytes(bytes, algorithm)),
  ]);
});
