import { unescape as percentDecode } from 'node:querystring';
import { type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { truthy } from '../python/compare.ts';
import { str } from '../python/str.ts';
import { asDict, asText, iterate, pairsOf } from '../python/types.ts';
import { isUndefined } from '../undefined.ts';
import { type Dict, isDict, toDict, type Value } from '../value.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' };
const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };

const escapeHtml = (value: Value) => str(value).replace(/[&<>"']/g, (char) => ENTITIES[char] ?? char);

function stripTags(value: Value): string {
  const text = str(value)
    .replace(/<!--.*?-->|<[^>]*>/gs, '')
    .trim()
    .replace(/\s+/g, ' ');
  return text.replace(/&(?:#(\d{1,6})|(amp|lt|gt|quot|apos|nbsp));/g, (whole, code?: string, name = '') => {
    return code ? String.fromCodePoint(Number(code)) : (NAMED[name] ?? whole);
  });
}

function percentEncode(value: Value): string {
  const bytes = Buffer.from(str(value)).toString('latin1');
  return bytes.replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

function urlEncode(value: Value): string {
  if (!isDict(value) && !Array.isArray(value)) return percentEncode(value).replaceAll('%2F', '/');
  const pairs = isDict(value) ? pairsOf(value) : value;
  return pairs
    .map((pair) => iterate(pair).map(percentEncode).join('='))
    .join('&')
    .replaceAll('%20', '+');
}

/** Python's `urlsplit`, which unlike `URL` takes any text and normalises nothing. */
export function splitUrl(url: string): Dict {
  const [, scheme = '', netloc = '', path = '', query = '', fragment = ''] =
    /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(url) ?? [];
  const [, username = null, password = null, bracketed, host, port] =
    /^(?:([^:]*)(?::(.*))?@)?(?:\[(.*)\]|([^:]*))(?::(\d*))?/.exec(netloc) ?? [];
  const hostname = (bracketed ?? host)?.toLowerCase() || null;
  return toDict({
    fragment,
    hostname,
    netloc,
    password,
    path,
    port: port ? Number(port) : null,
    query,
    scheme: scheme.toLowerCase(),
    username,
  });
}

function linkUrls(value: Value): string {
  return escapeHtml(value).replace(/(?<![^\s(])(?:https?:\/\/|www\.)\S*[^\s.,)]/g, (url) => {
    return `<a href="${url.startsWith('www.') ? 'https://' : ''}${url}" rel="noopener">${url}</a>`;
  });
}

export const WEB_FILTERS: Builtins = {
  escape: plain(escapeHtml),
  e: plain(escapeHtml),
  forceescape: plain(escapeHtml),
  safe: plain(str),
  striptags: plain(stripTags),
  urlize: plain(linkUrls),
  xmlattr: takes('autospace?', (value, autospace = true) => {
    const present = [...asDict(value)].filter(([, item]) => item !== null && !isUndefined(item));
    const text = present.map(([key, item]) => ` ${escapeHtml(key)}="${escapeHtml(item)}"`).join('');
    return truthy(autospace) ? text : text.slice(1);
  }),
  urlencode: plain(urlEncode),
  urldecode: plain((value) => percentDecode(asText(value).replaceAll('+', ' '))),
  urlsplit: takes('query?', (value, name = '') => {
    const parts = splitUrl(asText(value));
    const part = name ? parts.get(str(name)) : parts;
    return part === undefined
      ? fail(`A URL has no part '${str(name)}'`, `Use one of: ${[...parts.keys()].join(', ')}.`)
      : part;
  }),
};
