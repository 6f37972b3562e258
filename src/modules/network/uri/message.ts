import { readFile } from 'node:fs/promises';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { findLocalFile } from '../../../content/local-file.ts';
import { dumps } from '../../../template/python/json.ts';
import { str } from '../../../template/python/str.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { ModuleContext } from '../../module.ts';
import type { UriParameters } from './parameters.ts';

export type Header = readonly [name: string, value: string];

/** One request. */
export interface Message {
  readonly method: string;
  /** Without a login. */
  readonly url: URL;
  readonly headers: readonly Header[];
  readonly body?: Buffer;
}

export const onlyReads = ({ method }: Message) => method === 'GET' || method === 'HEAD';

export function withoutHeaders(headers: readonly Header[], names: readonly string[]): Header[] {
  return headers.filter(([name]) => !names.some((each) => each.toLowerCase() === name.toLowerCase()));
}

const CONTENT_TYPES = { json: 'application/json', 'form-urlencoded': 'application/x-www-form-urlencoded', raw: '' };

/** @param since When `dest` was last written. */
export function headersOf(parameters: UriParameters, since: number | undefined): Header[] {
  const { headers = [], http_agent, body_format, force } = parameters;
  const own = [...headers].map(([name, value]): Header => [str(name), str(value)]);
  const usual = Object.entries({
    'User-Agent': http_agent,
    'Content-Type': CONTENT_TYPES[body_format],
    'Cache-Control': force ? 'no-cache' : '',
    'If-Modified-Since': force || since === undefined ? '' : new Date(since * 1000).toUTCString(),
  }).filter(([, value]) => value !== '');
  const names = own.map(([name]) => name);
  return [...withoutHeaders(usual, names), ...own];
}

export async function bodyOf(parameters: UriParameters, { host, scope }: ModuleContext): Promise<Buffer | undefined> {
  const { body, body_format, src, remote_src } = parameters;
  if (src && !remote_src) {
    const file = findLocalFile(src, 'files', scope);
    return readFile(file).catch((cause) => Promise.reject(new InputError(`Cannot read ${file}`, { cause })));
  }
  if (src) return (await host.read(src)) ?? Promise.reject(new SlipwayError(`Source ${src} not found`));
  if (body === undefined) return undefined;
  if (typeof body === 'string') return Buffer.from(body);
  return Buffer.from(body_format === 'form-urlencoded' ? formOf(body) : dumps(body));
}

function formOf(body: Value): string {
  const pairs = isDict(body) ? [...body] : body;
  const isPair = (pair: Value): pair is Value[] => Array.isArray(pair) && pair.length === 2;
  if (!Array.isArray(pairs) || !pairs.every(isPair))
    throw new InputError('The body of a form must be a dictionary, or a list of pairs');
  const form = new URLSearchParams();
  for (const [name = null, values = null] of pairs) {
    for (const value of Array.isArray(values) ? values : [values])
      if (value !== null) form.append(str(name), str(value));
  }
  return form.toString();
}
