import { InputError, type SlipwayError } from '../../base/errors.ts';
import type { Checksum, Request } from '../../host/change.ts';
import { Cache, checkAgainst } from '../download/cache.ts';
import type { Download } from '../download/downloads.ts';
import { splitDigest } from '../registry/digest.ts';
import type { Bundle } from './bundle.ts';
import { keyOf, keyText } from './download-key.ts';
import type { BundledImage } from './format.ts';
import type { KubeadmQuestion } from './kubeadm.ts';
import type { BundleLink } from './link.ts';
import { ociArchive } from './oci-archive.ts';

const MAKE_ANEW =
  'Make it anew with the same playbooks and variables. State ansible_architecture, ansible_distribution and ' +
  'ansible_distribution_version for hosts that are not Ubuntu 24.04 on x86_64.';

/** Gives a run all its downloads and images from a bundle, and never from elsewhere. */
export class BundleSupply implements BundleLink {
  readonly shortfalls = new Set<SlipwayError>();
  private readonly cache: Cache;

  /** @param cache The download cache's folder, since tools that read a download need it as a file of its own. */
  constructor(
    private readonly bundle: Bundle,
    cache: string,
  ) {
    this.cache = new Cache(cache);
  }

  async file(request: Request, expected: Checksum | undefined): Promise<Download> {
    const key = keyOf(request);
    const { downloads } = this.bundle.index;
    const byUrl = downloads.find((download) => keyText(download) === keyText(key));
    const wanted = expected && `${expected.algorithm}:${expected.digest}`;
    const found = wanted?.startsWith('sha256:') ? downloads.find(({ digest }) => digest === wanted) : byUrl;
    if (!found) throw this.lacks(byUrl ? `${key.url} with the digest ${wanted}` : key.url);
    const cached =
      (await this.cache.find(splitDigest(found.digest).hex)) ??
      (await this.cache.add(this.bundle.blob(found.digest), async ({ sha256 }) => {
        if (`sha256:${sha256}` !== found.digest) throw new InputError(`${this.bundle.file} changed during the run`);
      }));
    await checkAgainst(cached, request, expected);
    return { ...cached, response: (byUrl ?? found).response };
  }

  async image(name: string, architecture: string): Promise<BundledImage> {
    const image = this.bundle.image(name);
    if (!image?.architectures.includes(architecture)) throw this.lacks(`the image ${name} for ${architecture}`);
    return { ...image, name };
  }

  async kubeadmImages({ settings, stated }: KubeadmQuestion): Promise<readonly string[]> {
    if (stated.length > 0) return stated;
    const answer = this.bundle.index.kubeadm.find((each) => each.settings === JSON.stringify(settings));
    if (answer) return answer.images;
    throw this.lacks(`the images of Kubernetes ${settings.kubernetesVersion}, as kubeadm is set to choose them`);
  }

  archiveOf(images: readonly BundledImage[], architecture: string): AsyncGenerator<Buffer, void> {
    return ociArchive(this.bundle, images, architecture);
  }

  private lacks(what: string): InputError {
    const error = new InputError(`The bundle lacks ${what}`, { mend: MAKE_ANEW });
    this.shortfalls.add(error);
    return error;
  }
}
