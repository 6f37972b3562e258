import type { Host } from '../../host/host.ts';
import { NO_DIGEST } from '../../host/source.ts';
import type { Downloads } from './downloads.ts';
import { controllerFetcher, type Fetcher, hostFetcher } from './fetcher.ts';

/** For an offline plan. What the cache lacks is planned as if the host fetched it, so it is listed and never asked for. */
export function offlineFetcher(downloads: Downloads, host: Host): Fetcher {
  const [fromCache, listed] = [controllerFetcher(downloads), hostFetcher(host, 'curl')];
  return {
    ...listed,
    isOffline: true,
    async fetch(request, checksum) {
      if (checksum && (await downloads.cached(checksum))) return fromCache.fetch(request, checksum);
      return listed.fetch(request, checksum ?? { algorithm: 'sha256', digest: NO_DIGEST });
    },
  };
}
