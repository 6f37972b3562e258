import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { containersOf } from '../containers/store.ts';
import { inNamespace } from '../ctr.ts';
import { type Images, imagesOf, isId, isTagged, leavesNoImages } from './store.ts';

/** An id stands for the whole image. With its last tag go the names that Kubernetes added, which would keep its bytes. */
function namesToRemove(images: Images, name: string): string[] {
  const image = images.get(name);
  if (!image) return [];
  const others = [...images.values()]
    .filter((other) => other !== image && other.digest !== undefined && other.digest === image.digest)
    .map((other) => other.name);
  return isId(name) || !others.some(isTagged) ? [name, ...others] : [name];
}

/** Gives the names that went. */
export async function removeImage(host: Host, namespace: string, name: string, force: boolean): Promise<string[]> {
  const names = namesToRemove(await imagesOf(host, namespace), name);
  if (names.length === 0) return [];
  const containers = force ? [] : [...(await containersOf(host, namespace)).values()];
  const users = containers.filter(({ image }) => names.includes(image)).map((container) => container.name);
  if (users.length > 0) {
    throw new SlipwayError(`${name} is in use by ${users.join(', ')}`, {
      mend: 'Remove those containers first, or set `force: true`.',
    });
  }
  await host.perform({
    kind: 'system',
    summary: `remove the image ${name} from ${namespace}`,
    script: inNamespace(namespace, sh`ctr images rm --sync -- ${names}`),
    leaves: [leavesNoImages(namespace, names)],
  });
  return names;
}
