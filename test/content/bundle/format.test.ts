import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.ts';
import { openBundle } from '../../../src/content/bundle/bundle.ts';
import { indexDigestLine } from '../../../src/content/bundle/format.ts';
import { memberOf, tarStream } from '../../../src/content/bundle/tar-stream.ts';
import { writeBundle } from '../../../src/content/bundle/write.ts';
import { image, OCI_MANIFEST, sha256 } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';
import { blobOf, opened } from './support.ts';

const FIXTURE = join(import.meta.dirname, '../fixtures/bundle-v1.tar');
const [APP, TOOL] = [image('a layer'), Buffer.from('a tool')];
const CONTENTS = {
  downloads: ['a', 'b'].map((name) => ({ url: `https://files.test/${name}`, digest: sha256(TOOL) })),
  images: [
    {
      name: 'docker.io/library/app:1',
      mediaType: OCI_MANIFEST,
      digest: APP.digest,
      size: APP.manifest.length,
      architectures: ['amd64'],
    },
  ],
  kubeadm: [{ settings: '{}', images: ['docker.io/library/app:1'] }],
  blobs: [TOOL, APP.manifest, APP.config, APP.layer, TOOL].map(blobOf),
};

async function check(bytes: Buffer, folder = scratch()) {
  writeFileSync(join(folder, 'b.tar'), bytes);
  const bundle = await openBundle(join(folder, 'b.tar'));
  await bundle.verify().finally(() => bundle.close());
}

test('version 1 is read', async () => {
  const bundle = await opened(FIXTURE);
  await bundle.verify();
  expect(bundle.index.downloads).toEqual(CONTENTS.downloads);
  for (const name of ['app:1', `app@${APP.digest}`]) expect(bundle.image(name)).toEqual(CONTENTS.images[0]);
  expect(bundle.image('app:2')).toBeUndefined();
  expect((await bundle.manifest(APP.digest)).bytes).toEqual(APP.manifest);
  expect(await text(bundle.blob(sha256(TOOL), { start: 2, end: 4 }))).toBe('too');
});

test('the same contents in any order give the same file, which tar reads, with each blob once', async () => {
  const file = join(scratch(), 'b.tar');
  await writeBundle(file, {
    ...CONTENTS,
    downloads: CONTENTS.downloads.toReversed(),
    blobs: CONTENTS.blobs.toReversed(),
  });
  expect(readFileSync(file)).toEqual(readFileSync(FIXTURE));
  expect(String(execFileSync('tar', ['-tf', file])).match(/^blobs\//gm)).toHaveLength(4);
  expect(execFileSync('tar', ['-xOf', file, `blobs/${sha256(TOOL).replace(':', '/')}`])).toEqual(TOOL);
});

test('any cut, and any changed byte, is refused', async () => {
  const [sound, folder] = [readFileSync(FIXTURE), scratch()];
  const cutOrFlipped = fc.asyncProperty(fc.nat(sound.length - 1), fc.boolean(), async (place, isCut) => {
    const bytes = isCut ? sound.subarray(0, place) : Buffer.from(sound).fill(sound[place] ^ 1, place, place + 1);
    await expect(check(bytes, folder)).rejects.toThrow(InputError);
  });
  await fc.assert(cutOrFlipped, { seed: 7, numRuns: 100 });
  await expect(check(Buffer.concat([sound, TOOL]))).rejects.toThrow('something follows its end');
  const altered = Buffer.from(sound.toString('latin1').replace('a tool', 'a fool'), 'latin1');
  await expect(check(altered)).rejects.toThrow('https://files.test/a was altered');
});

test('what is no bundle, or a later one, is named as such', async () => {
  const index = Buffer.from('{"format":"slipway-bundle","version":2}');
  const members = [
    memberOf('slipway-bundle.json', index),
    memberOf('slipway-bundle.json.sha256', indexDigestLine(sha256(index).slice(7))),
  ];
  await expect(check(await buffer(tarStream(members)))).rejects.toThrow('has version 2, and this Slipway reads 1');
  await expect(check(Buffer.alloc(4096, 'x'))).rejects.toThrow('is not a bundle');
  await expect(openBundle(scratch())).rejects.toThrow('is not a bundle');
  await expect(openBundle(join(scratch(), 'absent'))).rejects.toThrow('Cannot read the bundle');
});

test('a write that fails leaves the earlier file, and nothing else', async () => {
  const folder = scratch({ 'b.tar': 'earlier' });
  const wrong = { ...blobOf(TOOL), digest: APP.digest };
  await expect(writeBundle(join(folder, 'b.tar'), { ...CONTENTS, blobs: [wrong] })).rejects.toThrow('The digest of');
  expect(readdirSync(folder)).toEqual(['b.tar']);
  expect(readFileSync(join(folder, 'b.tar'), 'utf8')).toBe('earlier');
});
