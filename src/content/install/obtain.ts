import { shownUrl } from '../../base/url.ts';
import type { Checksum, Request } from '../../host/change.ts';
import { isUrl } from '../download/address.ts';
import { type Fetched, type Fetcher, listedChecksum } from '../download/fetcher.ts';
import type { Surveyed } from './survey.ts';

/** Where a manifest's downloads come from. */
export interface Supply {
  readonly fetcher: Fetcher;
  readonly isOnNode: boolean;
  /** With it, https://HOST/PATH is fetched as MIRROR/HOST/PATH. */
  readonly mirror: string | undefined;
  readonly proxy?: Request['proxy'];
}

/** The digest that an entry's download must have, if it names one. */
export async function checksumFor(item: Surveyed, supply: Supply): Promise<Checksum | undefined> {
  const { entry, receipt, fingerprint } = item;
  if (entry.sha256 === undefined) return undefined;
  if (!isUrl(entry.sha256)) return { algorithm: 'sha256', digest: entry.sha256 };
  if (receipt?.fingerprint === fingerprint) return { algorithm: 'sha256', digest: receipt.sha256 };
  if (supply.fetcher.isOffline) return undefined;
  return listedChecksum(supply.fetcher, requestFor(entry.sha256, supply), entry.source, 'sha256');
}

export function download({ entry }: Surveyed, supply: Supply, checksum: Checksum | undefined): Promise<Fetched> {
  return supply.fetcher.fetch(requestFor(entry.source, supply), checksum);
}

/** The origin's login is not for the mirror. */
export function requestFor(url: string, { mirror, proxy }: Pick<Supply, 'mirror' | 'proxy'>): Request {
  const { protocol, host, pathname, search } = new URL(url);
  const mirrored = mirror && protocol === 'https:' && `${mirror.replace(/\/+$/, '')}/${host}${pathname}${search}`;
  return { ...(mirrored ? { url: mirrored, mirrorOf: shownUrl(url) + search } : { url }), ...(proxy && { proxy }) };
}
