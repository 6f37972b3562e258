import { createSecureContext } from 'node:tls';
import { InputError, messageOf } from '../../base/errors.ts';
import { readBytes } from '../../base/text-file.ts';
import { usualEndpoint } from '../../content/registry/connection.ts';
import { isRegistry } from '../../content/registry/reference.ts';
import type { ServerOptions } from '../../content/registry/server/server.ts';

export interface MirrorFlags {
  readonly listen: string;
  readonly bundle?: string;
  readonly cache?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

const LOOPBACK = '127.0.0.1';

/** From arguments such as quay.io and docker.io=https://hub.example. */
export function endpointsOf(registries: readonly string[]): Map<string, URL> {
  const endpoints = new Map<string, URL>();
  for (const text of registries) {
    if (text.includes('@'))
      throw new InputError('A login does not belong on the command line', {
        mend: 'Put it under "auths" in ~/.docker/config.json, as `docker login` does.',
      });
    const [, name = '', url] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
    if (!isRegistry(name) || !URL.canParse(`https://${name}`))
      throw new InputError(`'${name}' is not a registry's name`, {
        mend: "Write it as in an image's name, such as quay.io. To say where it answers, write NAME=URL.",
      });
    if (endpoints.has(name)) throw new InputError(`${name} is listed twice`, { mend: 'List each registry once.' });
    endpoints.set(name, url === undefined ? usualEndpoint(name) : endpointAt(url, name));
  }
  return endpoints;
}

function endpointAt(url: string, name: string): URL {
  if (/^https?:\/\/[^?#]+$/i.test(url) && URL.canParse(url)) return new URL(url.replace(/(?<=[^/])\/v2\/?$/, ''));
  throw new InputError(`The URL of ${name} is not a registry's`, { mend: `Write ${name}=https://HOST[:PORT].` });
}

export function addressOf(listen: string): Pick<ServerOptions, 'host' | 'port'> {
  const [, inBrackets, bare, port] = /^(?:(?:\[([^\]]+)\]|([^:[\]]+)):)?(\d+)$/.exec(listen) ?? [];
  if (port && Number(port) <= 65535) return { host: inBrackets ?? bare ?? LOOPBACK, port: Number(port) };
  throw new InputError(`--listen cannot take '${listen}'`, {
    mend: 'Write PORT or ADDRESS:PORT, as in 5000, 0.0.0.0:5000 or [::]:5000.',
  });
}

export function tlsOf({ tlsCert, tlsKey }: MirrorFlags): ServerOptions['tls'] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (!tlsCert || !tlsKey)
    throw new InputError('--tls-cert and --tls-key go together', { mend: 'Give both, or neither.' });
  const tls = { cert: readBytes(tlsCert), key: readBytes(tlsKey) };
  try {
    createSecureContext(tls);
  } catch (cause) {
    throw new InputError(`Cannot use ${tlsCert} with ${tlsKey}: ${messageOf(cause)}`, {
      mend: 'Give a certificate and its own key, both in PEM, and the key without a passphrase.',
      cause,
    });
  }
  return tls;
}
