import { lstatSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sh } from '../../../src/base/shell-words.ts';
import { RealHost } from '../../../src/host/real/real-host.ts';
import { Connection } from '../../../src/host/shell/connection.ts';
import { bytesSource, digestOfBytes } from '../../../src/host/source.ts';
import { LocalTransport } from '../../../src/transport/local.ts';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

/** A host whose working directory is `root`, so that a path can start with a dash. */
function hostIn(root, { onTestFinished }) {
  const connection = new Connection(new LocalTransport());
  onTestFinished(() => connection.close());
  const shell = connection.shell();
  const scripts = [];
  const run = (script, options) => {
    scripts.push(script);
    return shell.run(sh`cd ${root} || exit\n` + script, options);
  };
  return { host: new RealHost({ run }), scripts };
}

const PIECES = [
  '-',
  '-n',
  ' ',
  '\n',
  '\r',
  "'",
  '"',
  '\\',
  '$(touch x)',
  '`touch x`',
  '$HOME',
  '*',
  '%s',
  '~',
  '!',
  'é',
  '😀',
];
const awkward = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 5 });
const content = fc.oneof(awkward, fc.uint8Array()).map((each) => Buffer.from(each));

test('paths and contents stay text', async (context) => {
  const root = scratch();
  const { host } = hostIn(root, context);
  async function staysText(name, bytes) {
    const [file, link] = [`${name}/${name}`, `${name}.link`];
    await host.apply({ kind: 'directory', path: name, mode: 0o700 });
    await host.apply({ kind: 'write', path: file, source: bytesSource(bytes), mode: 0o640 });
    await host.apply({ kind: 'link', path: link, target: name });
    expect(readFileSync(`${root}/${link}/${name}`)).toEqual(bytes);
    expect(
      await Promise.all([host.read(file), host.digest(file), host.readLink(link), host.list(name), host.stat(name)]),
    ).toMatchObject([bytes, digestOfBytes(bytes), name, [file], { type: 'directory', mode: 0o700 }]);
    await host.apply({ kind: 'remove', path: name });
    await host.apply({ kind: 'write', path: name, source: bytesSource(bytes) });
    await host.apply({ kind: 'times', path: name, mtime: 1000 });
    expect(await Promise.all([host.stat(link, { follow: true }), host.digest(name)])).toMatchObject([
      { mtime: 1000 },
      digestOfBytes(bytes),
    ]);
    expect(readdirSync(root).sort()).toEqual([name, link]);
    await Promise.all([name, link].map((path) => host.apply({ kind: 'remove', path })));
  }
  await fc.assert(fc.asyncProperty(awkward, content, staysText), {
    seed: 1,
    numRuns: 20,
    examples: [['-', Buffer.from('-n')]],
    endOnFailure: true,
  });
});

test('reads that start together share a script, and each gets its own answer', async (context) => {
  const names = Array.from({ length: 300 }, (_, size) => `${size}\n\\`);
  const files = Object.fromEntries(names.map((name, size) => [name, 'x'.repeat(size)]).filter((_, size) => size % 3));
  const { host, scripts } = hostIn(scratch(files), context);
  const found = await Promise.all(names.map((name) => Promise.all([host.stat(name), host.digest(name)])));
  expect(found.map(([info, digest]) => [info?.size, digest])).toEqual(
    names.map((name) => [files[name]?.length, files[name] && digestOfBytes(Buffer.from(files[name]))]),
  );
  expect(scripts).toHaveLength(4);
});

test('stat agrees with the system', async () => {
  const path = `${scratch({ a: 'xyz' })}/a`;
  utimesSync(path, 1000.25, 2000.5);
  const { uid, gid, ino, dev } = lstatSync(path);
  const expected = {
    type: 'file',
    uid,
    gid,
    inode: ino,
    device: dev,
    links: 1,
    size: 3,
    atime: 1000.25,
    mtime: 2000.5,
  };
  expect(await localHost().stat(path)).toMatchObject(expected);
});

test('where there is nothing, reads give nothing', async () => {
  const [host, path] = [localHost(), `${scratch()}/a`];
  const reads = [host.stat(path), host.digest(path), host.read(path), host.readLink(path), host.list(path)];
  expect(await Promise.all(reads)).toEqual([undefined, undefined, undefined, undefined, []]);
});

test.each([
  ['has lost its source', () => ({ source: { kind: 'remote', path: `${scratch()}/gone`, sha256: '0' } }), /gone/],
  ['is invalid', () => ({ validate: 'false %s' }), /failed to validate/],
  ['has an unknown owner', () => ({ owner: 'no-such-user' }), /no-such-user/],
  ['is interrupted', () => ({ validate: `sh -c 'kill $PPID' %s` }), /^/],
])('a write that %s leaves the old file and no other', async (_, fault, stderr) => {
  const root = scratch({ a: 'old' });
  const write = localHost().apply({ kind: 'write', path: `${root}/a`, source: bytesSource('new'), ...fault() });
  await expect(write).rejects.toMatchObject({
    message: `Cannot write ${root}/a`,
    output: { stderr: expect.stringMatching(stderr) },
  });
  expect(readdirSync(root)).toEqual(['a']);
  expect(readFileSync(`${root}/a`, 'utf8')).toBe('old');
});
