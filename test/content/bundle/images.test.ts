import { execFileSync } from 'node:child_process';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { MEDIA_TYPES } from '../../../src/content/registry/manifest.ts';
import { fakeRegistry, image, OCI_MANIFEST, sending, sha256 } from '../../support/registry.ts';
import { newPacking, supplyOf } from './support.ts';

const BUILDS = { amd64: image('for amd64'), arm64: image('for arm64'), s390x: image('for s390x') };
const manifests = Object.entries(BUILDS).map(([architecture, { digest, manifest }]) => ({
  mediaType: OCI_MANIFEST,
  digest,
  size: manifest.length,
  platform: { os: 'linux', architecture },
}));
const INDEX = Buffer.from(JSON.stringify({ schemaVersion: 2, manifests }, null, 1));

async function registryOfApp() {
  const registry = await fakeRegistry(
    Object.fromEntries(Object.entries(BUILDS).map(([tag, each]) => [`app:${tag}`, each])),
  );
  registry.routes['/v2/app/manifests/1'] = sending(INDEX);
  return { registry, app: `${registry.host}/app` };
}

test("a node gets the registry's own index, and only its own architecture's layers", async () => {
  const { registry, app } = await registryOfApp();
  const packing = newPacking();
  await Promise.all(['amd64', 'arm64', 'amd64'].map((architecture) => packing.image(`${app}:1`, architecture)));
  expect(new Set(registry.asked).size).toBe(registry.asked.length);
  const { bundle, supply } = await supplyOf(packing);
  expect(bundle.sizeOf(BUILDS.s390x.layerDigest)).toBeUndefined();

  const found = await supply.image(`${app}:1`, 'arm64');
  expect(found).toMatchObject({
    mediaType: MEDIA_TYPES.ociIndex,
    digest: sha256(INDEX),
    architectures: ['amd64', 'arm64'],
  });
  const input = await buffer(supply.archiveOf([found], 'arm64'));
  const { manifest, config, layer } = BUILDS.arm64;
  const blobs = String(execFileSync('tar', ['-tf', '-'], { input })).match(/sha256\/\w+/g);
  expect(blobs).toEqual([INDEX, manifest, config, layer].map((bytes) => sha256(bytes).replace(':', '/')));
  const listed = JSON.parse(String(execFileSync('tar', ['-xOf', '-', 'index.json'], { input }))).manifests;
  expect(listed.map(({ annotations }) => annotations['io.containerd.image.name'])).toEqual([
    `${app}:1`,
    `${app}@${sha256(INDEX)}`,
  ]);
  await expect(supply.image(`${app}:1`, 's390x')).rejects.toThrow(`The bundle lacks the image ${app}:1 for s390x`);
});

test('the layers of different images are fetched at the same time', async () => {
  const { registry, app } = await registryOfApp();
  const held = [];
  registry.guard = (request, _, answer) => {
    if (!Object.values(BUILDS).some(({ layerDigest }) => request.url.endsWith(layerDigest))) return answer();
    if (held.push(answer) === 3) for (const each of held) each();
  };
  const packing = newPacking();
  await Promise.all(Object.keys(BUILDS).map((architecture) => packing.image(`${app}:1`, architecture)));
  expect(held).toHaveLength(3);
});

test.each([
  ['1', 'riscv64'],
  ['amd64', 'arm64'],
])('the tag %s is refused for %s', async (tag, architecture) => {
  const { app } = await registryOfApp();
  await expect(newPacking().image(`${app}:${tag}`, architecture)).rejects.toThrow(
    `is not built for linux/${architecture}`,
  );
});

test('a fault that passes is tried again, and a wrong layer is refused', async () => {
  const { registry, app } = await registryOfApp();
  registry.guard = (_, response, answer) => (registry.asked.length === 1 ? response.writeHead(503).end() : answer());
  expect((await newPacking().image(`${app}:amd64`, 'amd64')).digest).toBe(BUILDS.amd64.digest);
  registry.routes[`/v2/app/blobs/${BUILDS.amd64.layerDigest}`] = sending(Buffer.from('for other'));
  await expect(newPacking().image(`${app}:amd64`, 'amd64')).rejects.toThrow('The digest of a blob');
});
