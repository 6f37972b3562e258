import type { SlipwayError } from '../../base/errors.ts';
import type { Checksum, Request } from '../../host/change.ts';
import type { Download } from '../download/downloads.ts';
import type { BundledImage } from './format.ts';
import type { KubeadmQuestion } from './kubeadm.ts';

/** What a run asks in place of the network: a bundle that is being filled, or one that is being used. */
export interface BundleLink {
  /** All that it could not give. A plan may turn such a failure into "known after apply", so it is kept here too. */
  readonly shortfalls: Set<SlipwayError>;
  file(request: Request, expected: Checksum | undefined): Promise<Download>;
  /** @param name In full. */
  image(name: string, architecture: string): Promise<BundledImage>;
  kubeadmImages(question: KubeadmQuestion): Promise<readonly string[]>;
  /** The images as an OCI archive, for `ctr images import`. */
  archiveOf(images: readonly BundledImage[], architecture: string): AsyncGenerator<Buffer, void>;
}
