import { STATUS_CODES } from 'node:http';
import { Agent, type Dispatcher, ProxyAgent, request as send } from 'undici';
import { codeOf, messageOf } from '../../base/errors.ts';
import { MOST_REDIRECTS } from '../../base/http.ts';
import type { Request } from '../../host/change.ts';
import { basicLogin, parseUrl } from './address.ts';
import { DownloadError, statusMend } from './errors.ts';
import { namesProxy, proxyFor } from './proxy.ts';

export interface Response {
  /** Where the redirects ended. */
  readonly url: string;
  readonly headers: Dispatcher.ResponseData['headers'];
  /** As sent: never decompressed. */
  readonly chunks: AsyncIterable<Buffer>;
}

export type Method = 'GET' | 'HEAD';

const TIMEOUT_SECONDS = 30;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const PASSING_STATUSES = new Set([408, 425, 429, 500, 502, 503, 504]);
const PASSING_CODES =
  /^(ECONNRESET|ECONNREFUSED|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(\w+_TIMEOUT|SOCKET|RES_CONTENT_\w+))$/;
const HEADERS = { 'accept-encoding': 'identity', 'user-agent': 'slipway' };

/** Follows redirects itself, because each step has its own proxy and only the first origin may see credentials. */
export class HttpClient {
  private readonly dispatchers = new Map<string, Dispatcher>();

  constructor(private readonly env: NodeJS.ProcessEnv) {}

  async get(request: Request, method: Method = 'GET'): Promise<Response> {
    const first = parseUrl(request.url);
    let url = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const proxy = request.direct ? undefined : proxyFor(url, namesProxy(this.env) ? this.env : (request.proxy ?? {}));
      const fail = (cause: unknown): never => {
        throw networkFault(request, proxy, cause);
      };
      const isOwn = url.origin === first.origin;
      const own = isOwn ? ownHeaders(request, first) : {};
      const { statusCode, headers, body } = await this.step(request, method, url, proxy, own).catch(fail);
      // Until someone reads it, a fault in the body would be an unhandled event.
      body.on('error', () => undefined);
      if (statusCode === 200) return { url: url.href, headers, chunks: guarded(body, fail) };
      await body.dump();
      const location = String(headers.location ?? '');
      if (!REDIRECTS.has(statusCode) || !location || !URL.canParse(location, url.href))
        throw refusal(request, proxy, statusCode, isOwn ? headers['www-authenticate'] : undefined);
      url = new URL(location, url);
    }
    throw new DownloadError(request, `it redirects more than ${MOST_REDIRECTS} times`);
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  private async step(
    request: Request,
    method: Method,
    url: URL,
    proxy: URL | undefined,
    headers: Record<string, string>,
  ) {
    if (!/^https?:$/.test(url.protocol)) throw new Error('the controller fetches only http and https URLs');
    const timeout = (request.timeout ?? TIMEOUT_SECONDS) * 1000;
    const tls = { timeout, rejectUnauthorized: !request.insecure };
    const key = JSON.stringify([proxy, tls]);
    const dispatcher = this.dispatchers.get(key) ?? (proxy ? proxyAgent(proxy, tls) : new Agent({ connect: tls }));
    this.dispatchers.set(key, dispatcher);
    return send(url.origin + url.pathname + url.search, {
      dispatcher,
      method,
      headers: { ...HEADERS, ...headers },
      headersTimeout: timeout,
      bodyTimeout: timeout,
    });
  }
}

function proxyAgent(proxy: URL, tls: { timeout: number }): Dispatcher {
  const token = basicLogin(proxy);
  const proxyTls = { timeout: tls.timeout };
  return new ProxyAgent({ uri: proxy.origin, token, proxyTunnel: false, requestTls: tls, proxyTls });
}

function ownHeaders({ headers = {} }: Request, url: URL): Record<string, string> {
  const authorization = basicLogin(url);
  const named = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  return { ...(authorization && { authorization }), ...Object.fromEntries(named) };
}

async function* guarded(body: AsyncIterable<Buffer>, fail: (cause: unknown) => never): AsyncIterable<Buffer> {
  try {
    yield* body;
  } catch (cause) {
    fail(cause);
  }
}

function refusal(
  request: Request,
  proxy: URL | undefined,
  status: number,
  challenges?: string | string[],
): DownloadError {
  return new DownloadError(request, `HTTP ${status} ${STATUS_CODES[status] ?? ''}${through(proxy)}`, {
    status,
    challenge: challenges?.toString(),
    mayPass: PASSING_STATUSES.has(status),
    mend: statusMend(status),
  });
}

function networkFault(request: Request, proxy: URL | undefined, cause: unknown): DownloadError {
  const code = codeOf(cause) ?? '';
  const networkMend = proxy
    ? 'Check the proxy, or add the host to no_proxy.'
    : 'Check the address. Behind a proxy, set https_proxy and http_proxy.';
  return new DownloadError(request, `${messageOf(cause) || code}${through(proxy)}`, {
    mayPass: PASSING_CODES.test(code),
    mend: /CERT|SIGNATURE/.test(code) ? 'To trust your own CA, name its file in NODE_EXTRA_CA_CERTS.' : networkMend,
    cause,
  });
}

function through(proxy: URL | undefined): string {
  return proxy ? ` (through the proxy ${proxy.host})` : '';
}
