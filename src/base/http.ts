import { InputError } from './errors.ts';

export const MOST_REDIRECTS = 10;

const PLAIN_HEADER = /^(accept(-\w+)?|cache-control|content-type|if-modified-since|range|user-agent)$/i;

/** Whether a header may go on to another origin. Any other may hold a credential, as PRIVATE-TOKEN does. */
export function isPlainHeader(name: string): boolean {
  return PLAIN_HEADER.test(name);
}

export function plainHeaders(headers: Readonly<Record<string, string>> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isPlainHeader(name)));
}

/** A line for `curl --config`, which keeps the value off the command line. */
export function curlSetting(name: string, value: string): string {
  return `${name} = "${oneLine(value).replace(/["\\]/g, '\\$&')}"`;
}

/** The same for `wget --config`. */
export function wgetSetting(name: string, value: string): string {
  return `${name} = ${oneLine(value)}`;
}

export function oneLine(text: string): string {
  if (/[\r\n]/.test(text))
    throw new InputError('A URL, a login or a header has a line break in it', { mend: 'Take it out.' });
  return text;
}
