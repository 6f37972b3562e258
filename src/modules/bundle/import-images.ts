import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import type { BundleLink } from '../../content/bundle/link.ts';
import { namesOf } from '../../content/bundle/names.ts';
import { normalName } from '../../content/registry/reference.ts';
import { flagsOffered, inNamespace } from '../containerd/ctr.ts';
import { imagesOf, leavesImages, PINNED } from '../containerd/images/store.ts';
import { architectureOf } from '../content/architecture.ts';
import type { ModuleContext } from '../module.ts';

interface Wanted {
  readonly namespace: string;
  readonly names: readonly string[];
  /** Those of them that the kubelet must never collect. */
  readonly pinned?: readonly string[];
}

export function bundleOf({ downloads }: ModuleContext): BundleLink {
  if (downloads.bundle) return downloads.bundle;
  throw new SlipwayError('This task needs a bundle', { mend: 'Give --bundle, or add `when: uses_bundle is defined`.' });
}

/** Streams into containerd those images that it lacks, or has with another digest. Gives their names. */
export async function importImages({ namespace, names, pinned = [] }: Wanted, context: ModuleContext) {
  const { host } = context;
  const bundle = bundleOf(context);
  const architecture = await architectureOf(host);
  const wanted = await Promise.all([...new Set(names.map(normalName))].map((name) => bundle.image(name, architecture)));
  const present = await imagesOf(host, namespace);
  const images = wanted.filter(({ name, digest }) => present.get(name)?.digest !== digest);
  if (images.length === 0) return [];

  const imported = images.map(({ name }) => name);
  // An import replaces an image's labels.
  const pins = imported.filter(
    (name) => pinned.map(normalName).includes(name) || present.get(name)?.labels[PINNED] === 'pinned',
  );
  const left = images.flatMap((image) =>
    namesOf(image).map((name) => ({ name, digest: image.digest, labels: pins.includes(name) ? PIN : {} })),
  );
  // Unless told the platform, ctr also looks for those that the processor could run, such as 386.
  const load = `ctr images import ${flagsOffered('images import', '--local')} ${sh`--platform ${`linux/${architecture}`} -`}`;
  const pinning = pins.map((name) => sh`ctr images label -- ${name} ${`${PINNED}=pinned`}`);
  await host.perform({
    kind: 'system',
    summary: `import ${imported.join(', ')} into ${namespace}`,
    reason: 'from the bundle',
    script: inNamespace(namespace, [load, ...pinning].join(' &&\n')),
    input: () => bundle.archiveOf(images, architecture),
    leaves: [leavesImages(namespace, left)],
  });
  return imported;
}

const PIN: Readonly<Record<string, string>> = { [PINNED]: 'pinned' };
