import { STATUS_CODES } from 'node:http';
import { posix } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { shownUrl } from '../../../base/url.ts';
import { basicLogin, parseUrl } from '../../../content/download/address.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource, digestOfBytes } from '../../../host/source.ts';
import { loads } from '../../../template/python/json.ts';
import type { Value } from '../../../template/value.ts';
import { nameFrom } from '../../content/route.ts';
import { attributeFields } from '../../files/attributes.ts';
import { refuseTogether } from '../../files/edit/lines.ts';
import { adjust, write } from '../../files/write.ts';
import { defineModule, ModuleError, type Result } from '../../module.ts';
import { type Ending, exchange, senderFor } from './exchange.ts';
import { bodyOf, headersOf } from './message.ts';
import { type UriParameters, uriParameters } from './parameters.ts';
import { type Answer, headerOf } from './tools.ts';

/** Fields that steer the run, which no server may set through a header. */
const RESERVED = /^(_|ansible_)|^(changed|failed|skipped|unreachable|rc|results|warnings)$/;

export const uri = defineModule({
  name: 'uri',
  summary: 'Makes an HTTP request from the host.',
  aliases: { user: 'url_username', password: 'url_password', attr: 'attributes' },
  secrets: ['url_password'],
  parameters: uriParameters,

  async run(parameters, context) {
    const { host } = context;
    const { creates, removes, dest, status_code } = parameters;
    refuseTogether(parameters, 'body', 'src');
    if (creates && (await host.stat(creates))) return notSent(`'${creates}' exists`);
    if (removes && !(await host.stat(removes))) return notSent(`'${removes}' does not exist`);

    const { url, login } = addressOf(parameters);
    const [send, body, old] = await Promise.all([
      senderFor(parameters, context),
      bodyOf(parameters, context),
      dest ? host.stat(dest, { follow: true }) : undefined,
    ]);
    const headers = headersOf(parameters, old?.type === 'file' ? old.mtime : undefined);
    const started = Date.now();
    const ending = await exchange(
      send,
      { method: parameters.method.toUpperCase(), url, headers, body },
      login,
      parameters,
    );
    const { status } = ending.answer;
    const content = contentOf(ending.answer, parameters);
    const result = {
      ...fieldsOf(ending, content, parameters),
      changed: false,
      redirected: ending.url.href !== url.href,
      elapsed: Math.floor((Date.now() - started) / 1000),
    };
    const msg = verdictOn(ending.answer);
    if (!status_code.includes(status))
      throw new ModuleError(`Status code was ${status} and not [${status_code.join(', ')}]: ${msg}`, { result });
    if (!dest || status < 0) return { ...result, msg };

    const name = old?.type === 'directory' && nameFrom(ending.url.href, headerOf(ending.answer, 'content-disposition'));
    const path = name ? posix.join(dest, name) : dest;
    const changed = status !== 304 && (await save(host, path, content, parameters));
    return { ...result, msg, changed, path, ...(await attributeFields(host, path)) };
  },
});

function notSent(reason: string): Result {
  const stdout = `skipped, since ${reason}`;
  return { stdout, stdout_lines: [stdout] };
}

function addressOf({ url: written, url_username, url_password }: UriParameters) {
  const url = parseUrl(written.trim());
  if (!/^https?:$/.test(url.protocol)) throw new InputError(`'${shownUrl(written)}' is not an http or https URL`);
  const login = url_username
    ? `Basic ${Buffer.from(`${url_username}:${url_password}`).toString('base64')}`
    : basicLogin(url);
  return { url: Object.assign(url, { username: '', password: '' }), login };
}

function contentOf(answer: Answer, { decompress }: UriParameters): Buffer {
  if (!decompress || answer.body.length === 0 || headerOf(answer, 'content-encoding') !== 'gzip') return answer.body;
  try {
    return gunzipSync(answer.body);
  } catch (cause) {
    throw new SlipwayError('The answer is not the gzip that it says it is', {
      mend: 'Set `decompress: false`.',
      cause,
    });
  }
}

function fieldsOf({ answer, url, cookies }: Ending, content: Buffer, { return_content }: UriParameters): Result {
  const headers = answer.headers.map(([name]) => [name.replaceAll('-', '_'), headerOf(answer, name)] as const);
  const type = headerOf(answer, 'content-type') ?? '';
  const text = () => content.toString(/charset="?(iso-8859-1|latin-?1)\b/i.test(type) ? 'latin1' : 'utf8');
  return {
    ...Object.fromEntries(headers.filter(([name]) => !RESERVED.test(name) && name !== 'msg')),
    status: answer.status,
    url: url.href,
    cookies,
    cookies_string: [...cookies].map(([name, value]) => `${name}=${value}`).join('; '),
    content: return_content ? text() : undefined,
    body: answer.status >= 400 ? text() : undefined,
    json: /^[^;]*[/+]json\s*(;|$)/i.test(type) ? jsonIn(text()) : undefined,
  };
}

function jsonIn(text: string): Value | undefined {
  try {
    return loads(text);
  } catch (error) {
    if (error instanceof SlipwayError) return undefined;
    throw error;
  }
}

function verdictOn(answer: Answer): string {
  const { status, reason } = answer;
  if (status < 0) return `Request failed: ${reason}`;
  if (status >= 300) return `HTTP Error ${status}: ${reason || STATUS_CODES[status]}`;
  return `OK (${headerOf(answer, 'content-length') ?? 'unknown'} bytes)`;
}

async function save(host: Host, path: string, content: Buffer, parameters: UriParameters): Promise<boolean> {
  const [info, digest] = await Promise.all([host.stat(path), host.digest(path)]);
  if (info && digest === digestOfBytes(content)) return adjust(host, path, info, parameters);
  await write(host, { path, info }, bytesSource(content), { ...parameters, backup: false });
  return true;
}
