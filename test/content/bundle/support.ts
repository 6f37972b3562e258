import { join } from 'node:path';
import { Readable } from 'node:stream';
import { onTestFinished } from 'vitest';
import { openBundle } from '../../../src/content/bundle/bundle.ts';
import { Packing } from '../../../src/content/bundle/packing.ts';
import { BundleSupply } from '../../../src/content/bundle/supply.ts';
import { writeBundle } from '../../../src/content/bundle/write.ts';
import { sha256 } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';

export const blobOf = (bytes) => ({ digest: sha256(bytes), size: bytes.length, chunks: () => Readable.from([bytes]) });

export function newPacking() {
  const packing = new Packing({ cache: scratch(), env: {}, onProgress() {}, backOff: [1] });
  onTestFinished(() => packing.close());
  return packing;
}

export async function opened(file: string) {
  const bundle = await openBundle(file);
  onTestFinished(() => bundle.close());
  return bundle;
}

/** What another machine gets from the bundle. */
export async function supplyOf({ contents }: Packing) {
  const file = join(scratch(), 'bundle.tar');
  await writeBundle(file, contents);
  const bundle = await opened(file);
  return { file, bundle, supply: new BundleSupply(bundle, scratch()) };
}
