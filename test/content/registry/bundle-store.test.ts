import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { writeBundle } from '../../../src/content/bundle/write.ts';
import { openBundleStore } from '../../../src/content/registry/bundle-store.ts';
import { MEDIA_TYPES } from '../../../src/content/registry/manifest.ts';
import { image, OCI_MANIFEST, sha256 } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';
import { refusalIn, serveStore } from './support.ts';

const [AMD, ARM, DOWNLOAD] = [image('for amd64'), image('for arm64'), Buffer.from('a download')];
const entry = ({ digest, manifest }, architecture) => ({
  mediaType: OCI_MANIFEST,
  digest,
  size: manifest.length,
  platform: { os: 'linux', architecture },
});
const INDEX = Buffer.from(JSON.stringify({ schemaVersion: 2, manifests: [entry(AMD, 'amd64'), entry(ARM, 'arm64')] }));
const ROOT = { mediaType: MEDIA_TYPES.ociIndex, digest: sha256(INDEX), size: INDEX.length, architectures: ['amd64'] };

async function bundleOf(names = ['docker.io/library/app:1', `quay.io/pinned@${ROOT.digest}`]) {
  const file = join(scratch(), 'bundle.tar');
  const blobOf = (bytes) => ({ digest: sha256(bytes), size: bytes.length, chunks: () => Readable.from([bytes]) });
  await writeBundle(file, {
    downloads: [{ url: 'https://files.test/a', digest: sha256(DOWNLOAD) }],
    images: names.map((name) => ({ name, ...ROOT })),
    kubeadm: [],
    blobs: [INDEX, AMD.manifest, AMD.config, AMD.layer, DOWNLOAD].map(blobOf),
  });
  return file;
}

test("serves an image as its registry did, with the bundle's architectures", async () => {
  const { ask, bytes } = await serveStore(await openBundleStore(await bundleOf()));
  expect(await bytes('library/app/manifests/1?ns=docker.io')).toEqual(INDEX);
  expect(await bytes(`library/app/manifests/${ROOT.digest}?ns=docker.io`)).toEqual(INDEX);
  expect(await bytes(`pinned/manifests/${AMD.digest}?ns=quay.io`)).toEqual(AMD.manifest);
  expect(await bytes(`pinned/blobs/${AMD.layerDigest}?ns=quay.io`)).toEqual(AMD.layer);
  expect(String(await bytes(`app/blobs/${AMD.layerDigest}`, { headers: { range: 'bytes=4-6' } }))).toBe('amd');
  expect(await refusalIn(ask(`app/manifests/${ARM.digest}`))).toBe('404 MANIFEST_UNKNOWN');
  expect(await refusalIn(ask('library/app/manifests/1?ns=quay.io'))).toBe('404 MANIFEST_UNKNOWN');
});

test('does not serve its downloads', async () => {
  const { ask } = await serveStore(await openBundleStore(await bundleOf()));
  expect(await refusalIn(ask(`app/blobs/${sha256(DOWNLOAD)}`))).toBe('404 BLOB_UNKNOWN');
  expect(await refusalIn(ask(`app/manifests/${sha256(DOWNLOAD)}`))).toBe('404 MANIFEST_UNKNOWN');
});

test('refuses a bundle that was altered, or that has no image', async () => {
  const file = await bundleOf();
  writeFileSync(file, readFileSync(file, 'latin1').replace('for amd64', 'for AMD64'), 'latin1');
  await expect(openBundleStore(file)).rejects.toThrow('is damaged');
  await expect(openBundleStore(await bundleOf([]))).rejects.toThrow('holds no image');
});
