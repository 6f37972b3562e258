/** A URL without its login and its query, either of which may be a secret. */
export function shownUrl(url: string): string {
  return url.replace(/^([\w+]+:\/\/)?.*?(?:[^/]*@)/s, withoutLogin).replace(/[?#].*/s, '');
}

// A password may hold a slash, but what has no colon before its first slash, or only a port, is a host and a path.
function withoutLogin(match: string, scheme = ''): string {
  return /^[^/:@]*(?::\d*)?\//.test(match.slice(scheme.length)) ? match : scheme;
}
