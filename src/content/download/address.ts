import { InputError } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';

export function isUrl(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:\/\//i.test(text);
}

export function parseUrl(text: string): URL {
  if (isUrl(text) && URL.canParse(text)) return new URL(text);
  throw new InputError(`'${shownUrl(text)}' is not a URL`, { mend: 'Write it as https://HOST/PATH.' });
}

export function isOnHostItself(url: string): boolean {
  return /^\s*(?:file:|\w+:\/\/(?:[^/]*@)?(?:localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?(?:[/?#]|$))/i.test(url);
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
