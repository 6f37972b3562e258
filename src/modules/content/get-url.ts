import { posix } from 'node:path';
import { InputError, SlipwayError } from '../../base/errors.ts';
import { plainHeaders } from '../../base/http.ts';
import { shownUrl } from '../../base/url.ts';
import { isUrl, parseUrl } from '../../content/download/address.ts';
import { HEX_DIGITS, isDigest } from '../../content/download/checksum-file.ts';
import { DownloadError } from '../../content/download/errors.ts';
import { listedChecksum } from '../../content/download/fetcher.ts';
import { knownDigests } from '../../content/known-digests.ts';
import type { Checksum, Request } from '../../host/change.ts';
import type { Algorithm, FileInfo, Host } from '../../host/host.ts';
import { str } from '../../template/python/str.ts';
import { attributeParameters, fieldsOf } from '../files/attributes.ts';
import { labelParameters } from '../files/labels.ts';
import { adjust, unsafeWrites, write } from '../files/write.ts';
import { defineModule, type ModuleContext, ModuleError, type ParametersOf, type Result } from '../module.ts';
import { dict, flag, number, path, text } from '../types.ts';
import { type Route, routeFor } from './route.ts';

const getUrlParameters = () => ({
  url: text().describe('What to download.'),
  dest: path().describe('The file to write, or a directory to put it in under the name that the server gives.'),
  checksum: text()
    .default('')
    .describe('`ALGORITHM:DIGEST` or `ALGORITHM:URL`. A file that matches is not downloaded.'),
  force: flag().default(false).describe('Download even if the server says that the file is no newer than `dest`.'),
  backup: flag().default(false).describe('Keep the old file beside the new one, with the time in its name.'),
  headers: dict().optional().describe('More headers for the request.'),
  http_agent: text().optional().describe('The User-Agent header.'),
  url_username: text().optional().describe('The user to log in as.'),
  url_password: text().default('').describe('Their password.'),
  force_basic_auth: flag().default(false).describe('Send the login without waiting to be asked for it.'),
  timeout: number().default(10).describe('How many seconds the server may stay silent.'),
  validate_certs: flag().default(true).describe("Check the server's certificate."),
  use_proxy: flag().default(true).describe('Use the proxy that the environment names.'),
  tmp_dest: path().optional().describe('Accepted, and not needed: the download waits beside `dest`.'),
  unsafe_writes: unsafeWrites(),
  ...attributeParameters(),
  ...labelParameters(),
});

type Parameters = ParametersOf<typeof getUrlParameters>;

/** Hashing a big file twice more would take longer than downloading it. */
const MOST_REPORTED_BYTES = 16 * 1024 * 1024;

export const getUrl = defineModule({
  name: 'get_url',
  summary: 'Downloads a file.',
  writes: 'dest',
  aliases: { username: 'url_username', password: 'url_password', attr: 'attributes' },
  secrets: ['url_password'],
  parameters: getUrlParameters,

  async run(parameters, context) {
    const url = shownUrl(parameters.url);
    const started = Date.now();
    try {
      return { url, ...(await get(parameters, context)), elapsed: Math.floor((Date.now() - started) / 1000) };
    } catch (cause) {
      if (!(cause instanceof DownloadError)) throw cause;
      const result = { url, dest: parameters.dest, status_code: cause.status ?? -1 };
      throw new ModuleError(cause.message, { result, mend: cause.mend, cause });
    }
  },
});

async function get(parameters: Parameters, context: ModuleContext): Promise<Result> {
  const { host } = context;
  const request = requestFor(parameters.url, parameters);
  const [route, given] = await Promise.all([
    routeFor(context, request.url),
    host.stat(parameters.dest, { follow: true }),
  ]);
  const checksum = await checksumOf(parameters, route);
  const isInDirectory = given?.type === 'directory';
  const dest = isInDirectory ? posix.join(parameters.dest, await route.fileName(request)) : parameters.dest;
  const info = isInDirectory ? await host.stat(dest, { follow: true }) : given;

  const since = parameters.force || isInDirectory ? undefined : info?.mtime;
  const kept = info && (await reasonToKeep(knownDigests(context), route, request, { dest, checksum, since }));
  if (info && kept) {
    const changed = await adjust(host, dest, info, parameters);
    return {
      msg: `OK (${info.size} bytes)`,
      ...kept,
      changed,
      dest,
      ...fieldsOf(changed ? await host.stat(dest) : info),
    };
  }
  if (!info) await checkDirectory(host, dest);
  const backup_file = await route.deliver(request, checksum, (source) =>
    write(host, { path: dest, info }, source, parameters),
  );
  return { changed: true, dest, backup_file, status_code: 200, ...(await written(host, dest, await host.stat(dest))) };
}

async function reasonToKeep(
  digest: Host['digest'],
  route: Route,
  request: Request,
  { dest, checksum, since }: { dest: string; checksum: Checksum | undefined; since: number | undefined },
): Promise<Result | undefined> {
  if (checksum) {
    return (await digest(dest, checksum.algorithm)) === checksum.digest ? { msg: 'file already exists' } : undefined;
  }
  const condition: Request['headers'] =
    since === undefined ? {} : { 'If-Modified-Since': new Date(since * 1000).toUTCString() };
  const offered = await route.digest({ ...request, headers: { ...condition, ...request.headers } });
  if (offered === undefined) return { msg: 'HTTP Error 304: Not Modified', status_code: 304 };
  return offered === (await digest(dest)) ? { status_code: 200 } : undefined;
}

async function checkDirectory(host: Host, dest: string): Promise<void> {
  const directory = dest.endsWith('/') ? dest : posix.dirname(dest);
  if (await host.stat(directory, { follow: true })) return;
  throw new SlipwayError(`Destination ${directory} does not exist`, { mend: 'Make it first, with the file module.' });
}

async function written(host: Host, dest: string, info: FileInfo | undefined): Promise<Result> {
  const fields = { msg: `OK (${info?.size} bytes)`, ...fieldsOf(info) };
  if (!info?.size || info.size > MOST_REPORTED_BYTES) return fields;
  const [checksum_src, md5sum] = await Promise.all([host.digest(dest, 'sha1'), host.digest(dest, 'md5')]);
  return { ...fields, checksum_src, md5sum };
}

function requestFor(written: string, parameters: Parameters): Request {
  const { url_username, url_password, force_basic_auth, http_agent, timeout } = parameters;
  const url = parseUrl(written.trim());
  const given = Object.fromEntries([...(parameters.headers ?? [])].map(([name, value]) => [str(name), str(value)]));
  // Credentials are for the server of `url`, which need not be that of its checksum file.
  const isOwn = url.origin === parseUrl(parameters.url.trim()).origin;
  const headers = isOwn ? given : plainHeaders(given);
  if (http_agent) headers['User-Agent'] = http_agent;
  if (url_username && isOwn) {
    if (force_basic_auth)
      headers.Authorization = `Basic ${Buffer.from(`${url_username}:${url_password}`).toString('base64')}`;
    else Object.assign(url, { username: encodeURIComponent(url_username), password: encodeURIComponent(url_password) });
  }
  return { url: url.href, headers, timeout, insecure: !parameters.validate_certs, direct: !parameters.use_proxy };
}

async function checksumOf(parameters: Parameters, { fetcher }: Route): Promise<Checksum | undefined> {
  if (parameters.checksum === '') return undefined;
  const [, algorithm = '', value = ''] = /^(\w+):\s*(.*)$/s.exec(parameters.checksum.trim()) ?? [];
  if (!isAlgorithm(algorithm)) {
    throw new InputError('The checksum parameter has to be in format <algorithm>:<checksum>', {
      mend: `The algorithms are: ${Object.keys(HEX_DIGITS).join(', ')}.`,
    });
  }
  if (isUrl(value)) return listedChecksum(fetcher, requestFor(value, parameters), parameters.url.trim(), algorithm);
  const digest = value.replace(/\W/g, '').toLowerCase();
  if (isDigest(digest, algorithm)) return { algorithm, digest };
  throw new InputError(`'${value}' is not a ${algorithm}`, {
    mend: `Give ${HEX_DIGITS[algorithm]} hex digits, or a URL.`,
  });
}

function isAlgorithm(name: string): name is Algorithm {
  return Object.hasOwn(HEX_DIGITS, name);
}
