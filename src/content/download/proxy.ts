import { BlockList, isIP } from 'node:net';
import { isUrl, parseUrl } from './address.ts';

/** The proxy that the environment names for a URL, if any. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): URL | undefined {
  const read = (name: string) => env[name] ?? env[name.toUpperCase()];
  const proxy = read(`${url.protocol.slice(0, -1)}_proxy`) || read('all_proxy');
  const exemptions = (read('no_proxy') ?? '').toLowerCase().split(/[\s,]+/);
  if (!proxy || exemptions.some((rule) => rule && exempts(rule, url))) return undefined;
  return parseUrl(isUrl(proxy) ? proxy : `http://${proxy}`);
}

export function namesProxy(env: NodeJS.ProcessEnv): boolean {
  return ['http_proxy', 'https_proxy', 'all_proxy'].some((name) => env[name] || env[name.toUpperCase()]);
}

function exempts(rule: string, url: URL): boolean {
  if (rule === '*') return true;
  const host = unbracketed(url.hostname);
  if (rule.includes('/')) return isInSubnet(host, rule);
  const [, name = rule, port] = isIP(rule) ? [] : (/^(.*):(\d+)$/.exec(rule) ?? []);
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const domain = unbracketed(name).replace(/^\*?\./, '');
  return host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

function isInSubnet(host: string, cidr: string): boolean {
  const [network = '', length = ''] = cidr.split('/');
  const version = isIP(host);
  const isSound = /^\d+$/.test(length) && Number(length) <= (version === 4 ? 32 : 128);
  if (version === 0 || isIP(network) !== version || !isSound) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const subnet = new BlockList();
  subnet.addSubnet(network, Number(length), family);
  return subnet.check(host, family);
}

function unbracketed(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}
