import { SlipwayError } from '../../../base/errors.ts';
import { isPlainHeader, MOST_REDIRECTS } from '../../../base/http.ts';
import { shownUrl } from '../../../base/url.ts';
import { downloadTool } from '../../../host/download.ts';
import type { ModuleContext } from '../../module.ts';
import { type Header, type Message, onlyReads, withoutHeaders } from './message.ts';
import type { UriParameters } from './parameters.ts';
import { type Answer, answerIn, headerOf, requestScript } from './tools.ts';

type Send = (message: Message) => Promise<Answer>;

const LOOPBACK = /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;

/** The controller steps in for a host with no tool, unless the request would mean something else from there. */
export async function senderFor(parameters: UriParameters, context: ModuleContext): Promise<Send> {
  const { ca_path, client_cert, unix_socket, creates } = parameters;
  const own = await context.host.look(downloadTool);
  const usesHostFiles = ca_path || client_cert || unix_socket;
  const tool = own ?? (usesHostFiles ? undefined : await context.controller.look(downloadTool));
  const host = own ? context.host : context.controller;
  return async (message) => {
    if (!tool || (!own && LOOPBACK.test(message.url.hostname)))
      throw new SlipwayError(`Cannot ask ${shownUrl(message.url.href)}`, { mend: 'Install curl or wget on the host.' });
    const request = { script: requestScript(tool, message, parameters), stdin: message.body };
    if (onlyReads(message)) return host.look({ ...request, slow: true, parse: answerIn });
    const summary = `${message.method} ${shownUrl(message.url.href)}`;
    return answerIn(await host.run({ kind: 'command', summary, ...request, creates: own && creates }));
  };
}

export interface Ending {
  readonly answer: Answer;
  readonly url: URL;
  /** Those that every answer on the way has set. */
  readonly cookies: Map<string, string>;
}

/** Logs in where asked to, and follows redirects. Only the first origin sees credentials. */
export async function exchange(
  send: Send,
  first: Message,
  login: string | undefined,
  parameters: UriParameters,
): Promise<Ending> {
  const cookies = new Map<string, string>();
  let message = first;
  for (let redirects = 0; ; redirects++) {
    const answer = await sendWithLogin(send, message, message.url.origin === first.url.origin ? login : '', parameters);
    for (const [header, value] of answer.headers) {
      const [, name, content = ''] = /^([^=;]+)=([^;]*)/.exec(value) ?? [];
      if (header === 'set-cookie' && name) cookies.set(name, content);
    }
    const next = redirects < MOST_REDIRECTS ? redirected(message, answer, parameters) : undefined;
    if (!next) return { answer, url: message.url, cookies };
    message = next;
  }
}

async function sendWithLogin(send: Send, message: Message, login: string | undefined, parameters: UriParameters) {
  if (!login) return send(message);
  if (!parameters.force_basic_auth) {
    const answer = await send(message);
    if (answer.status !== 401 || !/\bbasic\b/i.test(headerOf(answer, 'www-authenticate') ?? '')) return answer;
  }
  const headers: Header[] = [...withoutHeaders(message.headers, ['authorization']), ['Authorization', login]];
  return send({ ...message, headers });
}

function redirected(message: Message, answer: Answer, parameters: UriParameters): Message | undefined {
  const { status } = answer;
  const location = headerOf(answer, 'location');
  if (!location || !URL.canParse(location, message.url.href) || !follows(message, status, parameters)) return undefined;
  const url = new URL(location, message.url);
  if (!/^https?:$/.test(url.protocol)) return undefined;
  const allowed = message.headers.filter(([name]) => url.origin === message.url.origin || isPlainHeader(name));
  const headers = withoutHeaders(allowed, parameters.unredirected_headers);
  if (status >= 307) return { ...message, url, headers };
  const keepsMethod = message.method === 'HEAD' || (status === 301 && message.method !== 'POST');
  const method = keepsMethod ? message.method : 'GET';
  return { method, url, headers: withoutHeaders(headers, ['content-type', 'content-length']) };
}

function follows(message: Message, status: number, { follow_redirects: policy }: UriParameters): boolean {
  if (![301, 302, 303, 307, 308].includes(status) || policy === 'none' || policy === 'no') return false;
  if (policy === 'all' || policy === 'yes' || onlyReads(message)) return true;
  return policy === 'urllib2' && message.method === 'POST' && status < 307;
}
