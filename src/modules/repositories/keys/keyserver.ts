import { parseUrl } from '../../../content/download/address.ts';

/** Where a key server has a key, by the HTTP Keyserver Protocol. */
export function keyserverUrl(server: string, id: string): string {
  const [, scheme = 'hkp', address = ''] = /^(?:(\w+):\/\/)?([^/]*)/.exec(server.trim()) ?? [];
  const port = scheme === 'hkp' && !/:\d+$/.test(address) ? ':11371' : '';
  const origin = `${scheme.replace('hkp', 'http')}://${address}${port}`;
  return parseUrl(`${origin}/pks/lookup?op=get&options=mr&search=0x${id}`).href;
}
