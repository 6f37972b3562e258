import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unarchive } from '../../src/modules/content/unarchive.ts';
import { fetch } from '../../src/modules/files/fetch.ts';
import { isInstalled, node, read, tarOf } from '../modules/content/support.ts';
import { holdsFor } from '../support/awkward.ts';
import { httpServer } from '../support/http-server.ts';
import { localHost, runModule } from '../support/module.ts';
import { scratch } from '../support/scratch.ts';

const link = (linkpath) => ({ type: 'SymbolicLink', linkpath });

/** As `tarOf`, since `zip` itself tidies names. */
function zipOf(members) {
  const numbers = (...values) => Buffer.from(new Uint32Array(values).buffer);
  const [bodies, index] = [[], []];
  for (const [path, member] of Object.entries(members)) {
    const [name, body] = [Buffer.from(path), Buffer.from(member.linkpath ?? member)];
    // Version 1.0, stored, of 1 January 1980.
    const header = [
      Buffer.from([10, 0, 0, 0, 0, 0, 0, 0, 33, 0]),
      numbers(crc32(body), body.length, body.length, name.length),
    ];
    const place = numbers((member.linkpath ? 0o120777 : 0o100644) * 2 ** 16, Buffer.concat(bodies).length);
    index.push(Buffer.from('PK\x01\x02\x1e\x03'), ...header, Buffer.alloc(6), place, name);
    bodies.push(Buffer.from('PK\x03\x04'), ...header, name, body);
  }
  const [count, sizes] = [Object.keys(members).length, [index, bodies].map((parts) => Buffer.concat(parts).length)];
  return Buffer.concat([
    ...bodies,
    ...index,
    Buffer.from('PK\x05\x06'),
    numbers(0, count * 0x10001, ...sizes),
    Buffer.alloc(2),
  ]);
}

/** Members that aim at `outside`, a folder beside the target, in which there is a file `kept`. */
const ESCAPES = {
  'a parent path': () => Object.fromEntries([1, 2, 3, 4].map((up) => [`${'../'.repeat(up)}outside/new`, 'x'])),
  'a parent path further in': () => ({ 'a/../../../../outside/new': 'x' }),
  'an absolute name': (outside) => ({ [`${outside}/new`]: 'x', [`${outside}/kept`]: 'x' }),
  'its own link to a folder': (outside) => ({ a: link(outside), 'a/new': 'x' }),
  'its own relative link': () => ({ a: link('../outside'), b: link('../../../outside'), 'a/new': 'x', 'b/new': 'x' }),
  'a chain of links': () => ({ a: link('.'), b: link('a/../a/../a/../outside'), 'b/new': 'x' }),
  'its own link to a file': (outside) => ({ a: link(`${outside}/kept`), './a': 'x' }),
  'a link that only a mode would go through': (outside) => ({ a: link(`${outside}/kept`), b: link(outside) }),
  'a hard link': (outside) => ({ a: { type: 'Link', linkpath: `${outside}/kept` }, './a': 'x' }),
  'a link to a folder that was there': () => ({ 'old/new': 'x' }),
  'a link to a file that was there': () => ({ file: 'x' }),
};

function surroundings() {
  const root = scratch({ 'outside/kept': 'kept' });
  const [outside, target] = [`${root}/outside`, `${root}/target`];
  mkdirSync(target);
  symlinkSync(outside, `${target}/old`);
  symlinkSync(`${outside}/kept`, `${target}/file`);
  const state = () => [
    [root, outside].map((folder) => readdirSync(folder)),
    [outside, `${outside}/kept`].map((path) => statSync(path).ctimeMs),
    read(outside, 'kept'),
  ];
  return { outside, target, state };
}

const byUnarchive = (host, remote_src) => (bytes, dest) => {
  const src = `${scratch({ archive: bytes })}/archive`;
  return runModule(unarchive, { src, dest, remote_src, mode: '0777' }, { host: host(), controller: localHost() });
};

async function byContent(bytes, path) {
  const { url } = await httpServer({ '/a': bytes });
  return node().apply(`[{ url: "${url}/a", path: ${path}, tag: tar }]`);
}

function withBusyBoxTar() {
  const bin = scratch();
  writeFileSync(`${bin}/tar`, '#!/bin/sh\nexec busybox tar "$@"', { mode: 0o755 });
  return localHost({ environment: { PATH: `${bin}:${process.env.PATH}` } });
}

describe.each([
  ['unarchive of a tar file', 'tar', tarOf, byUnarchive(localHost, false)],
  ['unarchive of a tar file on the host', 'tar', tarOf, byUnarchive(localHost, true)],
  ["unarchive with BusyBox's tar", 'busybox', tarOf, byUnarchive(withBusyBoxTar, true)],
  ['unarchive of a zip file', 'unzip', zipOf, byUnarchive(localHost, true)],
  ['content', 'tar', tarOf, byContent],
])('%s', (_, tool, pack, unpack) => {
  test.runIf(isInstalled(tool))('unpacks what stays inside', async () => {
    const { target } = surroundings();
    expect(await unpack(pack({ 'a/b': 'x', c: link('a/b') }), target)).toMatchObject({ failed: false });
    expect(read(target, 'c')).toBe('x');
  });

  test.runIf(isInstalled(tool)).each(Object.keys(ESCAPES))('changes nothing outside through %s', async (name) => {
    const { outside, target, state } = surroundings();
    const before = state();
    await unpack(pack(ESCAPES[name](outside)), target);
    expect(state()).toEqual(before);
  });
});

test("fetch saves nothing outside the host's own folder, whatever the path", async () => {
  const host = localHost();
  const source = scratch({ 'a/b/file': 'x' });
  const steps = fc.array(fc.constantFrom('.', '', 'a/..', 'a/b/../..'), { maxLength: 4 });
  const starts = fc.constantFrom('/', '/../', relative('.', '/'));
  const outcomes = new Set();
  await holdsFor(fc.tuple(starts, steps, fc.boolean()), 25, async ([start, parts, flat]) => {
    const root = scratch();
    const src = `${start}${source}/${parts.join('/')}/a/b/file`;
    const variables = { inventory_hostname: 'h' };
    const { failed } = await runModule(fetch, { src, dest: `${root}/in/out/`, flat }, { host, variables });
    outcomes.add(failed);
    const files = readdirSync(root, { recursive: true }).filter((path) => statSync(`${root}/${path}`).isFile());
    expect(files).toEqual(failed ? [] : [flat ? 'in/out/file' : `in/out/h${source}/a/b/file`]);
  });
  expect(outcomes).toEqual(new Set([true, false]));
});

test.each(['..', '../beside', 'a/../../beside'])('nor for a host that was added under the name %s', async (name) => {
  const root = scratch({ file: 'x' });
  const variables = { inventory_hostname: name };
  const { msg } = await runModule(fetch, { src: `${root}/file`, dest: `${root}/in/out` }, { variables });
  expect([msg, existsSync(`${root}/in`)]).toEqual([expect.stringContaining('outside'), false]);
});
