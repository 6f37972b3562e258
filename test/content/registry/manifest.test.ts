import { expect, test } from 'vitest';
import { blobsOf, childrenOf, MEDIA_TYPES, mediaTypeOf } from '../../../src/content/registry/manifest.ts';
import { image, sha256 } from '../../support/registry.ts';

const bytesOf = (document) => Buffer.from(JSON.stringify(document));
const manifestOf = (bytes) => ({ bytes, digest: sha256(bytes), mediaType: mediaTypeOf(bytes, 'it') });
const platformOf = (text) => {
  const [os, architecture, variant] = text.split('/');
  return { os, architecture, variant };
};

test.each([
  [{ schemaVersion: 2, manifests: [] }, MEDIA_TYPES.ociIndex],
  [{ schemaVersion: 2, config: {} }, MEDIA_TYPES.ociManifest],
  [{ schemaVersion: 2, mediaType: MEDIA_TYPES.dockerList, manifests: [] }, MEDIA_TYPES.dockerList],
])('%j is a %s', (document, mediaType) => {
  expect(mediaTypeOf(bytesOf(document), 'it')).toBe(mediaType);
});

test.each(['<html>', '{"schemaVersion":1}', '{"schemaVersion":2,"mediaType":"text/html"}'])('%s is refused', (text) => {
  expect(() => mediaTypeOf(Buffer.from(text), 'it')).toThrow("neither OCI's nor Docker's");
});

test("an image's blobs are its config and its layers, whose digests must be digests", () => {
  const { manifest, config, layerDigest } = image('layer');
  expect(blobsOf(manifestOf(manifest)).map(({ digest }) => digest)).toEqual([sha256(config), layerDigest]);
  const altered = Buffer.from(manifest.toString().replace(layerDigest, 'sha256:../../file'));
  expect(() => blobsOf(manifestOf(altered))).toThrow('neither');
});

const BUILT = ['linux/amd64', 'linux/amd64/v3', 'linux/arm64/v8', 'linux/arm/v6', 'linux/arm/v7', 'windows/amd64'];

test.each([
  ['linux/amd64', ['linux/amd64']],
  ['linux/arm64', ['linux/arm64/v8']],
  ['linux/arm', ['linux/arm/v6', 'linux/arm/v7']],
  ['linux/arm/v6', ['linux/arm/v6']],
  ['linux/s390x', []],
])('on %s an index offers %j', (node, offered) => {
  const entry = (text) => ({ mediaType: 'any', digest: sha256(text), size: 1, platform: platformOf(text) });
  const index = manifestOf(bytesOf({ schemaVersion: 2, manifests: BUILT.map(entry) }));
  expect(childrenOf(index, platformOf(node))).toEqual(offered.map(entry));
  expect(childrenOf(index)).toHaveLength(BUILT.length);
});
