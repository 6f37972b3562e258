import { InputError } from '../../base/errors.ts';

/** A URL without its login and its query, either of which may be a secret. */
export function shownUrl(url: string): string {
  return url.replace(/^([\w+]+:\/\/)?.*?(?:[^/]*@)/s, withoutLogin).replace(/[?#].*/s, '');
}

// A password may hold a slash, but what has no colon before its first slash, or only a port, is a host and a path.
function withoutLogin(match: string, scheme = ''): string {
  return /^[^/:@]*(?::\d*)?\//.test(match.slice(scheme.length)) ? match : scheme;
}

export function isUrl(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:\/\//i.test(text);
}

export function parseUrl(text: string): URL {
  if (isUrl(text) && URL.canParse(text)) return new URL(text);
  throw new InputError(`'${shownUrl(text)}' is not a URL`, { mend: 'Write it as https://HOST/PATH.' });
}

/** The last part of a URL's path. */
export function fileNameOf(url: string): string {
  return decoded(parseUrl(url).pathname.split('/').at(-1) ?? '').replaceAll('/', '%2F');
}

/** The value of an Authorization header for the login in a URL. */
export function basicLogin({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${decoded(username)}:${decoded(password)}`).toString('base64')}`;
}

/** A stray % stands for itself. */
export function decoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
