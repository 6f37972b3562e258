import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { shownUrl } from '../../base/url.ts';
import { unanswered } from '../../host/bare/bare-host.ts';
import type { Checksum, Request } from '../../host/change.ts';
import type { BundleLink } from '../bundle/link.ts';
import { Memory } from '../memory.ts';
import { Cache, type Cached, checkAgainst } from './cache.ts';
import { DownloadError } from './errors.ts';
import type { HttpClient } from './http-client.ts';
import { Meter, type Progress } from './progress.ts';
import { retrying } from './retry.ts';

export interface DownloadsOptions {
  /** The cache's folder. */
  readonly cache: string;
  /** For the proxy variables. */
  readonly env: NodeJS.ProcessEnv;
  /** Only the cache is used; what it lacks is known after apply. */
  readonly offline?: boolean;
  /** It takes the place of the network, also in an offline plan. */
  readonly bundle?: BundleLink;
  onProgress(progress: Progress): void;
  /** The pause before each further try, in milliseconds. */
  readonly backOff?: readonly number[];
}

export interface Download extends Cached {
  /** Where the redirects ended and the name that the server gave, unless the file came from the cache. */
  readonly response?: { readonly url: string; readonly disposition: string };
}

/** What all the tasks of a run have in common. */
interface Shared {
  readonly started: Map<string, Promise<Download>>;
  readonly found: Map<string, Promise<Cached | undefined>>;
  readonly closing: AbortController;
  client?: Promise<HttpClient>;
}

/** A run's downloads. Each is made once, however many hosts ask for it. */
export class Downloads {
  private readonly cache: Cache;

  constructor(
    private readonly options: DownloadsOptions,
    private readonly shared: Shared = { started: new Map(), found: new Map(), closing: new AbortController() },
  ) {
    this.cache = new Cache(options.cache);
  }

  /** The same downloads, whose progress is reported with `name` in place of each address. */
  shownAs(name: string): Downloads {
    const onProgress = (progress: Progress) => this.options.onProgress({ ...progress, url: name });
    return new Downloads({ ...this.options, onProgress }, this.shared);
  }

  get isOffline(): boolean {
    return this.options.offline === true && !this.bundle;
  }

  get bundle(): BundleLink | undefined {
    return this.options.bundle;
  }

  /** What earlier runs found out on one subject. It is kept beside the downloads. */
  memory<Answer>(subject: string): Memory<Answer> {
    return new Memory(join(this.options.cache, subject));
  }

  /** What the cache had when it was first asked. */
  async cached({ algorithm, digest }: Checksum): Promise<Cached | undefined> {
    if (algorithm !== 'sha256') return undefined;
    const found = this.shared.found.get(digest) ?? this.cache.find(digest);
    this.shared.found.set(digest, found);
    return found;
  }

  /** With a sha256, a file that the cache has costs no request. */
  fetch(request: Request, expected?: Checksum): Promise<Download> {
    const key = JSON.stringify([request, expected]);
    const known = this.shared.started.get(key);
    if (known) return known;
    const download = this.obtain(request, expected);
    this.shared.started.set(key, download);
    // A task with `until` must get a new try.
    download.catch(() => this.shared.started.delete(key));
    return download;
  }

  async text(request: Request): Promise<string> {
    return readFile((await this.fetch(request)).file, 'utf8');
  }

  /** Ends the downloads that still run. */
  async close(): Promise<void> {
    this.shared.closing.abort();
    await (await this.shared.client)?.close();
    await Promise.allSettled(this.shared.started.values());
  }

  private async obtain(request: Request, expected: Checksum | undefined): Promise<Download> {
    if (this.bundle) return this.bundle.file(request, expected);
    const cached = expected?.algorithm === 'sha256' && (await this.cache.find(expected.digest));
    if (cached) return cached;
    if (this.isOffline) unanswered();
    const meter = new Meter(shownUrl(request.url), this.options.onProgress);
    try {
      const download = await retrying(
        () => this.transfer(request, expected, meter),
        this.shared.closing.signal,
        this.options.backOff,
      );
      meter.report('done');
      return download;
    } catch (error) {
      meter.report('failed');
      throw error;
    }
  }

  private async transfer(request: Request, expected: Checksum | undefined, meter: Meter): Promise<Download> {
    this.shared.client ??= import('./http-client.ts').then(({ HttpClient }) => new HttpClient(this.options.env));
    const client = await this.shared.client;
    if (this.shared.closing.signal.aborted) throw new DownloadError(request, 'the run has ended');
    const { url, headers, chunks } = await client.get(request);
    const total = Number(headers['content-length']) || undefined;
    const cached = await this.cache.add(meter.count(chunks, total), (staged) =>
      checkAgainst(staged, request, expected),
    );
    return { ...cached, response: { url, disposition: String(headers['content-disposition'] ?? '') } };
  }
}
