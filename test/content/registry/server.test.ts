import { expect, test } from 'vitest';
import { routeOf } from '../../../src/content/registry/server/route.ts';
import { fakeRegistry, image, OCI_MANIFEST, sha256 } from '../../support/registry.ts';
import { refusalIn, startMirror } from './support.ts';

const [HUB, QUAY] = [image('0123456789'), image('from quay')];
const LAYER = `library/app/blobs/${HUB.layerDigest}`;

async function setUp() {
  const [hub, quay] = [await fakeRegistry({ 'library/app:1': HUB }), await fakeRegistry({ 'library/app:1': QUAY })];
  return { hub, quay, mirror: await startMirror({ 'docker.io': hub, 'quay.io': quay }) };
}

test.each([
  ['library/app/manifests/1?ns=docker.io', HUB],
  ['library/app/manifests/1?ns=quay.io', QUAY],
  ['quay.io/library/app/manifests/1', QUAY],
  ['quay.io/library/app/manifests/1?ns=quay.io', QUAY],
  ['library/app/manifests/1', HUB],
  ['docker.io/app/manifests/1', HUB],
  [`library/app/manifests/${encodeURIComponent(QUAY.digest)}?ns=quay.io`, QUAY],
])('%s comes from its registry', async (path, { manifest }) => {
  expect(await (await setUp()).mirror.bytes(path)).toEqual(manifest);
});

test('a request that names no registry means the only one, and is refused if there are more', () => {
  expect(routeOf('GET', '/v2/a/manifests/1', ['quay.io']).reference.registry).toBe('quay.io');
  expect(() => routeOf('GET', '/v2/a/manifests/1', ['quay.io', 'ghcr.io'])).toThrow('Name the registry');
});

test('it answers as a registry does', async () => {
  const { mirror } = await setUp();
  const head = async (path) => Object.fromEntries((await mirror.ask(path, { method: 'HEAD' })).headers);
  expect((await mirror.ask('')).status).toBe(200);
  expect(await head('library/app/manifests/1')).toMatchObject({
    'content-type': OCI_MANIFEST,
    'content-length': String(HUB.manifest.length),
    'docker-content-digest': HUB.digest,
    'docker-distribution-api-version': 'registry/2.0',
  });
  expect(await head(LAYER)).toMatchObject({ 'content-length': '10', 'docker-content-digest': HUB.layerDigest });
});

test.each([
  ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
  ['bytes=7-', 206, 'bytes 7-9/10', '789'],
  ['bytes=0-', 206, 'bytes 0-9/10', '0123456789'],
  ['bytes=8-99', 206, 'bytes 8-9/10', '89'],
  ['bytes=-2', 206, 'bytes 8-9/10', '89'],
  ['bytes=4-2', 200, null, '0123456789'],
  ['bytes=0-1,4-5', 200, null, '0123456789'],
  ['bytes=10-', 416, 'bytes */10', expect.stringContaining('RANGE_INVALID')],
])('the range %s gives %i, before and after the blob is cached', async (range, ...expected) => {
  const { mirror } = await setUp();
  for (const _ of ['before', 'after']) {
    const response = await mirror.ask(LAYER, { headers: { range } });
    expect([response.status, response.headers.get('content-range'), await response.text()]).toEqual(expected);
    await mirror.bytes(LAYER);
  }
});

test.each([
  ['PUT', 'library/app/manifests/1', '405 UNSUPPORTED'],
  ['POST', 'library/app/blobs/uploads/', '405 UNSUPPORTED'],
  ['DELETE', LAYER, '405 UNSUPPORTED'],
  ['GET', '_catalog', '404 UNSUPPORTED'],
  ['GET', 'App/manifests/1', '400 NAME_INVALID'],
  ['GET', 'a%2F..%2Fb/manifests/1', '400 NAME_INVALID'],
  ['GET', 'app/manifests/..%2F1', '404 MANIFEST_UNKNOWN'],
  ['GET', 'app/blobs/sha256:..%2F1', '400 DIGEST_INVALID'],
  ['GET', 'app/blobs/latest', '400 DIGEST_INVALID'],
])('%s %s is %s, and no upstream hears of it', async (method, path, refusal) => {
  const { mirror, hub, quay } = await setUp();
  expect(await refusalIn(mirror.ask(path, { method }))).toBe(refusal);
  expect([...hub.asked, ...quay.asked]).toEqual([]);
});

test('a registry that is not listed is never asked', async () => {
  const [{ mirror }, unlisted] = [await setUp(), await fakeRegistry({ 'app:1': HUB })];
  expect(await refusalIn(mirror.ask(`app/manifests/1?ns=${unlisted.host}`))).toBe('403 DENIED');
  expect(unlisted.asked).toEqual([]);
});

test.each([
  [404, '404 MANIFEST_UNKNOWN', '404 BLOB_UNKNOWN'],
  [401, '403 DENIED', '403 DENIED'],
  [429, '429 TOOMANYREQUESTS', '429 TOOMANYREQUESTS'],
  [500, '502 UNAVAILABLE', '502 UNAVAILABLE'],
])("an upstream's %i is %s", async (status, ofManifest, ofBlob) => {
  const { mirror, hub } = await setUp();
  hub.guard = (_, response) => response.writeHead(status).end();
  expect(await refusalIn(mirror.ask('app/manifests/1'))).toBe(ofManifest);
  expect(await refusalIn(mirror.ask(`app/blobs/${sha256('')}`))).toBe(ofBlob);
});

test("a client's own login goes no further", async () => {
  const { mirror, hub } = await setUp();
  await mirror.bytes(LAYER, { headers: { authorization: 'Bearer mine' } });
  expect(hub.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});
