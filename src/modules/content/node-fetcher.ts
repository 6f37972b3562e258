import { Unknown } from '../../base/unknown.ts';
import { type Fetcher, hostFetcher, onHost } from '../../content/download/fetcher.ts';
import type { HostDownload } from '../../host/change.ts';
import { remoteAnswer } from '../../host/download.ts';
import type { Host } from '../../host/host.ts';

/** A host's own downloads. A plan saves none, so where no digest is given the host hashes the bytes as they pass. */
export function nodeFetcher(host: Host, tool: HostDownload['tool']): Fetcher {
  const fetcher = hostFetcher(host, tool);
  return {
    ...fetcher,
    async fetch(request, checksum) {
      try {
        return await fetcher.fetch(request, checksum);
      } catch (error) {
        if (!(error instanceof Unknown)) throw error;
        const { sha256 } = await onHost(request, host.look(remoteAnswer({ tool, request }, { hash: true })));
        if (sha256 === undefined) throw error;
        return fetcher.fetch(request, { algorithm: 'sha256', digest: sha256 });
      }
    },
  };
}
