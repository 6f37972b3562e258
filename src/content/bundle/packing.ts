import { SlipwayError } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import type { Checksum, Request } from '../../host/change.ts';
import { checkAgainst } from '../download/cache.ts';
import { type Download, Downloads, type DownloadsOptions } from '../download/downloads.ts';
import type { ConnectionOptions } from '../registry/connection.ts';
import { keyOf, keyText } from './download-key.ts';
import type { BundledDownload, BundledImage } from './format.ts';
import { blobOf, ImageStore } from './image-store.ts';
import { askKubeadm, type KubeadmQuestion } from './kubeadm.ts';
import type { BundleLink } from './link.ts';
import type { Blob, Contents } from './write.ts';

/** Fetches all that a plan asks for, and keeps it for a bundle. */
export class Packing implements BundleLink {
  readonly shortfalls = new Set<SlipwayError>();
  private readonly files = new Map<string, BundledDownload>();
  private readonly blobs: Blob[] = [];
  private readonly started = new Map<string, Promise<Download>>();
  private readonly questions = new Map<string, Promise<readonly string[]>>();
  private readonly answers = new Map<string, string[]>();
  private readonly downloads: Downloads;
  private readonly store: ImageStore;

  constructor(options: DownloadsOptions & ConnectionOptions) {
    this.downloads = new Downloads(options);
    this.store = new ImageStore(options);
  }

  get contents(): Contents {
    return {
      downloads: [...this.files.values()],
      images: [...this.store.images.values()],
      kubeadm: [...this.answers].map(([settings, images]) => ({ settings, images })),
      blobs: [...this.blobs, ...this.store.blobs.values()],
    };
  }

  has(url: string): boolean {
    return this.files.has(keyText(keyOf({ url })));
  }

  file(request: Request, expected: Checksum | undefined): Promise<Download> {
    return this.noting(async () => {
      const key = keyOf(request);
      // One URL is one file, whatever else its requests differ in.
      const earlier = await this.started.get(keyText(key))?.catch(() => undefined);
      const started = earlier ? Promise.resolve(earlier) : this.downloads.fetch(unconditional(request), expected);
      this.started.set(keyText(key), started);
      const download = await started;
      await checkAgainst(download, request, expected);
      const digest = `sha256:${download.sha256}`;
      // With a checksum it may come from the cache, which does not know how the server answered.
      const response = expected ? undefined : download.response;
      const kept = response && { ...response, url: shownUrl(response.url) };
      this.files.set(keyText(key), { ...key, digest, response: kept ?? this.files.get(keyText(key))?.response });
      this.blobs.push(blobOf(digest, download));
      return download;
    });
  }

  image(name: string, architecture: string): Promise<BundledImage> {
    return this.noting(() => this.store.add(name, architecture));
  }

  kubeadmImages(question: KubeadmQuestion): Promise<readonly string[]> {
    return this.noting(async () => {
      const settings = JSON.stringify(question.settings);
      const asked = this.questions.get(settings) ?? askKubeadm(question, this.downloads);
      this.questions.set(settings, asked);
      this.answers.set(settings, [...(await asked)]);
      return asked;
    });
  }

  archiveOf(): never {
    throw new Error('Only a plan fills a bundle, and a plan imports nothing');
  }

  async close(): Promise<void> {
    await Promise.all([this.downloads.close(), this.store.close()]);
  }

  private async noting<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof SlipwayError) this.shortfalls.add(error);
      throw error;
    }
  }
}

/** The bundle needs the file, however new a host's own copy may be. */
function unconditional({ headers = {}, ...request }: Request): Request {
  const kept = Object.entries(headers).filter(([name]) => !/^if-(modified-since|none-match)$/i.test(name));
  return { ...request, ...(kept.length > 0 && { headers: Object.fromEntries(kept) }) };
}
