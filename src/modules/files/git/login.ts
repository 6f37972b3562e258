import { oneLine } from '../../../base/http.ts';
import { decoded, parseUrl } from '../../../content/download/address.ts';

// Git would show a login in an address to every user: on its helpers' command lines, and in the clone's config.
// So the login goes through the environment, to a credential helper that answers for the repository's origin alone.

export interface Login {
  readonly origin: string;
  readonly username: string;
  readonly password: string;
}

export const LOGIN_VARIABLE = 'SLIPWAY_GIT_LOGIN';

export function splitLogin(address: string): { repo: string; login?: Login } {
  if (!/^https?:\/\//i.test(address)) return { repo: address };
  const { origin, username, password } = parseUrl(address);
  if (!username && !password) return { repo: address };
  const repo = address.replace(/(?<=\/\/)[^/?#]*@/s, '');
  return { repo, login: { origin, username: decoded(username), password: decoded(password) } };
}

export function helperAnswer({ username, password }: Login): string {
  return `username=${oneLine(username)}\npassword=${oneLine(password)}`;
}

/** The host's own helpers would save a password. For a name alone, they may know one. */
export function helperOptions({ origin, password }: Login): string[] {
  const helpers = [...(password ? [''] : []), `!f() { printf '%s\\n' "$${LOGIN_VARIABLE}"; }; f`];
  return helpers.flatMap((helper) => ['-c', `credential.${origin}.helper=${helper}`]);
}
