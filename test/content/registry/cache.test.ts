import { randomBytes } from 'node:crypto';
import { cpSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { fakeRegistry, image, sending, sha256 } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';
import { refusalIn, startMirror } from './support.ts';

const APP = image(randomBytes(2 ** 20));
const [TAG, LAYER] = ['app/manifests/1', `app/blobs/${APP.layerDigest}`];
const hangUp = (request) => request.socket.destroy();
const filesIn = (cache) =>
  readdirSync(cache, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(cache.length));
const pathOf = (cache, kind, digest) => join(cache, 'v1', kind, digest.replace(':', '/'));

async function setUp(options = {}) {
  const upstream = await fakeRegistry({ 'app:1': APP });
  return { upstream, mirror: await startMirror({ 'quay.io': upstream }, options) };
}

/** Sends half of the layer, and gives the response for the test to end. */
function stall(upstream) {
  return new Promise((resolve) => {
    upstream.routes[`/v2/${LAYER}`] = (_, response) => {
      response.writeHead(200, { 'content-length': APP.layer.length }).write(APP.layer.subarray(0, 2 ** 19));
      resolve(response);
    };
  });
}

const digestOfBody = async (response) => sha256(Buffer.from(await response.arrayBuffer()));

describe('a blob', () => {
  test('streams to many clients from one fetch, which outlasts the client that began it', async () => {
    const { upstream, mirror } = await setUp();
    const stalled = stall(upstream);
    const first = (await mirror.ask(LAYER)).body.getReader();
    expect((await first.read()).value.length).toBeGreaterThan(0);
    await first.cancel();
    const others = await Promise.all([1, 2, 3].map(() => mirror.ask(LAYER)));
    (await stalled).end(APP.layer.subarray(2 ** 19));
    expect(await Promise.all(others.map(digestOfBody))).toEqual(Array(3).fill(APP.layerDigest));
    expect(sha256(await mirror.bytes(`other/blobs/${APP.layerDigest}`))).toBe(APP.layerDigest);
    expect(upstream.asked).toHaveLength(1);
  });

  test.each([
    ['is altered', (response) => response.end(Buffer.alloc(2 ** 19))],
    ['breaks off', (response) => response.destroy()],
  ])('that %s is neither completed nor kept', async (_, spoil) => {
    const { upstream, mirror } = await setUp();
    const stalled = stall(upstream);
    const response = await mirror.ask(LAYER);
    spoil(await stalled);
    await expect(response.arrayBuffer()).rejects.toThrow('terminated');
    expect(filesIn(mirror.cache)).toEqual([]);
    upstream.push('app:1', APP);
    expect(sha256(await mirror.bytes(LAYER))).toBe(APP.layerDigest);
  });

  test('is served when it is empty, or when the upstream does not say its size', async () => {
    const { upstream, mirror } = await setUp();
    upstream.routes[`/v2/${LAYER}`] = (_, response) => response.writeHead(200).end(APP.layer);
    upstream.routes[`/v2/app/blobs/${sha256('')}`] = sending('');
    for (const digest of [APP.layerDigest, sha256('')])
      expect(await digestOfBody(await mirror.ask(`app/blobs/${digest}`))).toBe(digest);
  });

  test('that one repository lacks is still found in another', async () => {
    const { upstream, mirror } = await setUp();
    upstream.routes[`/v2/other/blobs/${APP.layerDigest}`] = (_, response) =>
      setTimeout(() => response.writeHead(404).end(), 100);
    const lacking = mirror.ask(`other/blobs/${APP.layerDigest}`);
    await vi.waitFor(() => expect(upstream.asked).toHaveLength(1), { interval: 5 });
    expect(sha256(await mirror.bytes(LAYER))).toBe(APP.layerDigest);
    expect(await refusalIn(lacking)).toBe('404 BLOB_UNKNOWN');
  });

  test('that is under way when the mirror stops leaves nothing', async () => {
    const { upstream, mirror } = await setUp();
    stall(upstream);
    const response = await mirror.ask(LAYER);
    await mirror.stop();
    await expect(response.arrayBuffer()).rejects.toThrow('terminated');
    expect(filesIn(mirror.cache)).toEqual([]);
  });
});

describe('a tag', () => {
  test('is resolved upstream each time, with a HEAD while it has not moved', async () => {
    const { upstream, mirror } = await setUp();
    await mirror.bytes(TAG);
    await mirror.bytes(TAG);
    await mirror.bytes(`app/manifests/${APP.digest}`);
    expect(upstream.asked).toEqual([`GET /v2/${TAG}`, `HEAD /v2/${TAG}`]);
    upstream.push('app:1', image('newer'));
    expect(await mirror.bytes(TAG)).toEqual(image('newer').manifest);
    expect(mirror.stale).toEqual([]);
  });

  test('still moves where the upstream takes no HEAD', async () => {
    const { upstream, mirror } = await setUp();
    upstream.guard = ({ method }, response, answer) => (method === 'HEAD' ? response.writeHead(405).end() : answer());
    await mirror.bytes(TAG);
    upstream.push('app:1', image('newer'));
    expect(await mirror.bytes(TAG)).toEqual(image('newer').manifest);
  });

  test.each([
    ['hangs up', hangUp],
    ['fails', (_, response) => response.writeHead(503).end()],
    ['limits its rate', (_, response) => response.writeHead(429).end()],
    ['is silent', () => {}],
  ])('is answered from the cache when the upstream %s', async (_, guard) => {
    const { upstream, mirror } = await setUp({ patience: 50 });
    await mirror.bytes(TAG);
    upstream.guard = guard;
    expect(await mirror.bytes(TAG)).toEqual(APP.manifest);
    expect(mirror.stale).toEqual(['quay.io/app:1']);
  });

  test('that the upstream has deleted is forgotten', async () => {
    const { upstream, mirror } = await setUp();
    await mirror.bytes(TAG);
    delete upstream.routes[`/v2/${TAG}`];
    expect(await refusalIn(mirror.ask(TAG))).toBe('404 MANIFEST_UNKNOWN');
    upstream.guard = hangUp;
    expect(await refusalIn(mirror.ask(TAG))).toBe('502 UNAVAILABLE');
  });
});

describe('the folder', () => {
  test('of version 1 is what a pull writes, and serves with no upstream', async () => {
    const [fixture, kept] = [packagePath('test/content/fixtures/mirror-cache'), image('a layer\n')];
    const { upstream, mirror } = await setUp();
    upstream.push('app:1', kept);
    const pull = (from) => Promise.all([TAG, `app/blobs/${kept.layerDigest}`].map((path) => from.bytes(path)));
    await pull(mirror);
    expect(filesIn(mirror.cache).sort()).toEqual(filesIn(fixture).sort());
    const cache = scratch();
    cpSync(fixture, cache, { recursive: true });
    upstream.guard = hangUp;
    expect(await pull(await startMirror({ 'quay.io': upstream }, { cache }))).toEqual([kept.manifest, kept.layer]);
  });

  test('heals when its files are damaged, or it is deleted', async () => {
    const { mirror } = await setUp();
    const pull = async () => [sha256(await mirror.bytes(TAG)), sha256(await mirror.bytes(LAYER))];
    await pull();
    writeFileSync(pathOf(mirror.cache, 'manifests', APP.digest), image('other').manifest);
    writeFileSync(pathOf(mirror.cache, 'blobs', APP.layerDigest), 'damaged');
    await expect(mirror.bytes(LAYER)).rejects.toThrow('fetch failed');
    expect(await pull()).toEqual([APP.digest, APP.layerDigest]);
    rmSync(join(mirror.cache, 'v1'), { recursive: true });
    expect(await pull()).toEqual([APP.digest, APP.layerDigest]);
  });

  test("loses a killed mirror's partial files, and keeps a running one's", async () => {
    const cache = scratch({ 'v1/partial/old': 'a', 'v1/partial/fresh': 'b' });
    utimesSync(join(cache, 'v1/partial/old'), 0, 0);
    await setUp({ cache });
    expect(filesIn(cache)).toEqual(['/v1/partial/fresh']);
  });
});
