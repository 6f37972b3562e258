import { messageOf, SlipwayError } from '../../base/errors.ts';
import { DownloadError } from '../download/errors.ts';
import { HttpClient, type Method, type Response } from '../download/http-client.ts';
import { type Credentials, dockerConfigFile, readCredentials } from './credentials.ts';
import { logIn } from './login.ts';
import { MEDIA_TYPES } from './manifest.ts';
import { DOCKER_HUB, type Repository } from './reference.ts';

export interface ConnectionOptions {
  /** For the proxy variables and DOCKER_CONFIG. */
  readonly env: NodeJS.ProcessEnv;
  /** Where a registry answers, if not at its own name: a URL without /v2. */
  readonly endpoints?: ReadonlyMap<string, URL>;
}

/** A registry refused, or did not answer. */
export class RegistryError extends SlipwayError {
  readonly status: number | undefined;
  /** It may be gone at the next try. */
  readonly mayPass: boolean;

  constructor(cause: DownloadError, mend: string | undefined) {
    super(messageOf(cause), { mend, cause });
    this.status = cause.status;
    this.mayPass = cause.mayPass;
  }
}

const ACCEPT = [...Object.values(MEDIA_TYPES), '*/*'].join(', ');

/** As for containerd, a registry on this machine speaks plain HTTP. */
export function usualEndpoint(registry: string): URL {
  if (registry === DOCKER_HUB) return new URL('https://registry-1.docker.io');
  const isLocal = /^(?:localhost|127(?:\.\d+){3}|\[::1\])(?::(?!443$)\d+)?$/.test(registry);
  const url = `${isLocal ? 'http' : 'https'}://${registry}`;
  if (!URL.canParse(url)) throw new SlipwayError(`'${registry}' is not a host and a port`);
  return new URL(url);
}

/** Requests to registries. It logs in when one asks, once for each repository, and again when that login has run out. */
export class Connection {
  private readonly http: HttpClient;
  private readonly logins = new Map<string, Promise<string | undefined>>();
  private credentials: Promise<Credentials> | undefined;

  constructor(private readonly options: ConnectionOptions) {
    this.http = new HttpClient(options.env);
  }

  async request(method: Method, from: Repository, path: string): Promise<Response> {
    try {
      return await this.loggedIn(method, from, path);
    } catch (error) {
      throw error instanceof DownloadError ? new RegistryError(error, this.mendFor(error, from)) : error;
    }
  }

  close(): Promise<void> {
    return this.http.close();
  }

  private async loggedIn(method: Method, { registry, repository }: Repository, path: string): Promise<Response> {
    const endpoint = this.options.endpoints?.get(registry) ?? usualEndpoint(registry);
    const url = `${endpoint.href.replace(/\/$/, '')}/v2/${repository}/${path}`;
    const send = (authorization: string | undefined) =>
      this.http.get({ url, headers: { accept: ACCEPT, ...(authorization && { authorization }) } }, method);
    const key = `${registry}/${repository}`;
    const used = this.logins.get(key);
    try {
      return await send(await used?.catch(() => undefined));
    } catch (error) {
      if (!(error instanceof DownloadError && error.status === 401 && error.challenge)) throw error;
      this.credentials ??= readCredentials(dockerConfigFile(this.options.env));
      const login = { challenge: error.challenge, endpoint, repository, basic: (await this.credentials).get(registry) };
      // Requests that were refused together share one new login.
      if (this.logins.get(key) === used) this.logins.set(key, logIn(this.http, login));
      const authorization = await this.logins.get(key);
      if (!authorization) throw error;
      return send(authorization);
    }
  }

  private mendFor({ status, mend }: DownloadError, { registry }: Repository): string | undefined {
    if (status === 404) return "Check the image's name and tag.";
    if (status !== 401 && status !== 403) return mend;
    const file = dockerConfigFile(this.options.env);
    return `Check the image's name, and the login for ${registry} under "auths" in ${file}. Credential helpers and identity tokens are not used.`;
  }
}
