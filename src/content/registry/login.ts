import * as z from 'zod';
import { SlipwayError } from '../../base/errors.ts';
import type { HttpClient } from '../download/http-client.ts';
import { readAtMost } from './read-at-most.ts';

export interface Login {
  /** The registry's WWW-Authenticate header. */
  readonly challenge: string;
  readonly endpoint: URL;
  readonly repository: string;
  /** The user's name and password, as an Authorization header. */
  readonly basic: string | undefined;
}

const LONGEST_ANSWER = 1024 * 1024;
const answerSchema = z.object({ token: z.string(), access_token: z.string() }).partial();

/** The Authorization header that answers a registry's challenge, if there is one. */
export async function logIn(http: HttpClient, login: Login): Promise<string | undefined> {
  const { challenge, basic } = login;
  if (!/(?:^|,)\s*bearer\s/i.test(challenge)) return /(?:^|,)\s*basic\b/i.test(challenge) ? basic : undefined;
  const { chunks } = await http.get({ url: tokenUrl(login).href, headers: basic ? { authorization: basic } : {} });
  const token = tokenIn(await readAtMost(chunks, LONGEST_ANSWER, 'A token'));
  if (!token) throw new SlipwayError(`The login service of ${login.endpoint.host} gave no token`);
  return `Bearer ${token}`;
}

function tokenUrl({ challenge, endpoint, repository }: Login): URL {
  const { realm = '', service } = parametersOf(challenge.replace(/^.*?\bbearer\s/is, ''));
  const url = URL.canParse(realm) ? new URL(realm) : undefined;
  if (!url || (url.protocol !== 'https:' && url.protocol !== endpoint.protocol))
    throw new SlipwayError(`${endpoint.host} asks for a login at '${realm}', which is not an https URL`);
  if (service) url.searchParams.set('service', service);
  url.searchParams.set('scope', `repository:${repository}:pull`);
  return url;
}

function parametersOf(text: string): Record<string, string | undefined> {
  const parameters: Record<string, string> = {};
  for (const [, name = '', quoted, bare = ''] of text.matchAll(/(\w+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g))
    parameters[name.toLowerCase()] ??= quoted?.replace(/\\(.)/g, '$1') ?? bare;
  return parameters;
}

function tokenIn(answer: Buffer): string | undefined {
  try {
    const { token, access_token } = answerSchema.parse(JSON.parse(answer.toString()));
    return token || access_token;
  } catch {
    return undefined;
  }
}
