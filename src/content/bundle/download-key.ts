import { shownUrl } from '../../base/url.ts';
import type { Request } from '../../host/change.ts';
import { parseUrl } from '../download/address.ts';
import { digestOf } from '../registry/digest.ts';
import type { BundledDownload } from './format.ts';

export type DownloadKey = Pick<BundledDownload, 'url' | 'query'>;

/** A mirror or a login may differ between where a bundle is made and where it is used, so neither counts. */
export function keyOf(request: Request): DownloadKey {
  const { href, search } = parseUrl(request.mirrorOf ?? request.url);
  return { url: shownUrl(href), ...(search && { query: digestOf(Buffer.from(search)) }) };
}

export const keyText = ({ url, query = '' }: DownloadKey): string => `${url} ${query}`;
