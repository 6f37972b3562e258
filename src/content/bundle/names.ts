import type { BundledImage } from './format.ts';

export function nameByDigest({ name, digest }: Pick<BundledImage, 'name' | 'digest'>): string {
  return `${name.replace(/@.*|:[^:/]*$/, '')}@${digest}`;
}

/** As after a pull by the kubelet. From the name with the digest, pods get their `imageID`. */
export const namesOf = (image: BundledImage): string[] => [...new Set([image.name, nameByDigest(image)])];
