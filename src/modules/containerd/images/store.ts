import type { Host } from '../../../host/host.ts';
import type { Assumption } from '../../../host/probe.ts';
import { inNamespace, leavesItems, listing, readListing } from '../ctr.ts';

/** One name of an image. Kubernetes gives each image three: its tag, NAME@DIGEST, and its id. */
export interface Image {
  readonly name: string;
  /** Of its manifest or index. A plan does not know it for an image that is yet to come. */
  readonly digest?: string;
  /** Compressed, and as `ctr` rounds it. */
  readonly bytes?: number;
  readonly labels: Readonly<Record<string, string>>;
}

export type Images = ReadonlyMap<string, Image>;

/** With the value `pinned`, it keeps an image from the kubelet's garbage collection and from pruning. */
export const PINNED = 'io.cri-containerd.pinned';

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
const ROW = /^(\S+) +\S+ +(\w+:[\da-f]+) +(-?[\d.]+ \w+) +\S+ +(.*?) *$/gm;

/** From the form `1.2 MiB`. */
export function bytesOf(size: string): number {
  const [amount, unit = 'B'] = size.split(' ');
  return Math.max(0, Math.round(Number(amount) * 1024 ** UNITS.indexOf(unit)));
}

export function parseImages(table: string): Map<string, Image> {
  return new Map(
    [...table.matchAll(ROW)].map(([, name = '', digest, size = '', pairs = '']) => {
      const labels = Object.fromEntries([...pairs.matchAll(/([^,=]+)=([^,]*)/g)].map((pair) => pair.slice(1)));
      return [name, { name, digest, bytes: bytesOf(size), labels }];
    }),
  );
}

const imageListing = (namespace: string) => listing(inNamespace(namespace, 'exec ctr images ls'), parseImages);

/** A namespace's images, by each of their names. */
export const imagesOf = (host: Host, namespace: string): Promise<Images> => readListing(host, imageListing(namespace));

/** For a decision that rests on the digest: where a plan cannot know that, it is known after apply. */
export async function digestOf(host: Host, namespace: string, name: string): Promise<string | undefined> {
  const image = (await imagesOf(host, namespace)).get(name);
  if (!image || image.digest) return image?.digest;
  return (await readListing(host, { ...imageListing(namespace), volatile: true })).get(name)?.digest;
}

export function leavesImages(namespace: string, images: readonly Image[]): Assumption {
  const changes = images.map((image): [string, Image] => [image.name, image]);
  const isPartial = images.some(({ digest, bytes }) => digest === undefined || bytes === undefined);
  return { ...leavesItems(imageListing(namespace), changes), isPartial };
}

export function leavesNoImages(namespace: string, names: readonly string[]): Assumption {
  return leavesItems(
    imageListing(namespace),
    names.map((name) => [name, undefined]),
  );
}

export const isId = (name: string) => /^sha256:[\da-f]{64}$/.test(name);
export const isTagged = (name: string) => !isId(name) && !name.includes('@');
