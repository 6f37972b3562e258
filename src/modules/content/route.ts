import { posix } from 'node:path';
import { decoded, fileNameOf, isOnHostItself } from '../../content/download/address.ts';
import type { Downloads } from '../../content/download/downloads.ts';
import { DownloadError } from '../../content/download/errors.ts';
import { controllerFetcher, type Fetcher, onHost } from '../../content/download/fetcher.ts';
import type { Checksum, HostDownload, Request, Source } from '../../host/change.ts';
import { downloadTool, remoteAnswer } from '../../host/download.ts';
import type { Host } from '../../host/host.ts';
import type { ModuleContext } from '../module.ts';
import { nodeFetcher } from './node-fetcher.ts';

/** The way from a URL to a host. */
export interface Route {
  readonly fetcher: Fetcher;
  /** The name that the server gives the file. */
  fileName(request: Request): Promise<string>;
  /** The sha256 of what the server offers; undefined if it answers that nothing was modified. */
  digest(request: Request): Promise<string | undefined>;
  deliver<Result>(
    request: Request,
    checksum: Checksum | undefined,
    write: (source: Source) => Promise<Result>,
  ): Promise<Result>;
}

/** Playbooks expect a URL to mean what it means on the host, so the controller steps in only for a host with no tool. */
export async function routeFor(context: ModuleContext, url: string): Promise<Route> {
  const tool = await toolFor(context, url);
  return tool ? direct(context.host, tool) : throughController(context.downloads);
}

/** What the host fetches a URL with, if it does. With a bundle it fetches only from itself. */
export async function toolFor({ host, downloads }: ModuleContext, url: string) {
  return downloads.bundle && !isOnHostItself(url) ? undefined : host.look(downloadTool);
}

function direct(host: Host, tool: HostDownload['tool']): Route {
  const ask = (request: Request, hash: boolean) =>
    onHost(request, host.look(remoteAnswer({ tool, request }, { hash })));
  return {
    fetcher: nodeFetcher(host, tool),
    async fileName(request) {
      const { headers } = await ask(request, false);
      const values = (name: string) =>
        [...headers.matchAll(new RegExp(`^ *${name}: *(.*)`, 'gim'))].map(([, value = '']) => value.trim());
      const url = values('location').reduce((base, location) => new URL(location, base).href, request.url);
      return nameFrom(url, values('content-disposition').at(-1));
    },
    async digest(request) {
      const { status, sha256 } = await ask(request, true);
      return status === 304 ? undefined : sha256;
    },
    deliver: (request, checksum, write) => onHost(request, write({ kind: 'download', tool, request, checksum })),
  };
}

function throughController(downloads: Downloads): Route {
  const fetcher = controllerFetcher(downloads);
  return {
    fetcher,
    async fileName(request) {
      const { response } = await downloads.fetch(request);
      return nameFrom(response?.url ?? request.url, response?.disposition);
    },
    async digest(request) {
      try {
        return (await downloads.fetch(request)).sha256;
      } catch (error) {
        if (error instanceof DownloadError && error.status === 304) return undefined;
        throw error;
      }
    },
    deliver: async (request, checksum, write) => write(await fetcher.fetch(request, checksum)),
  };
}

/** A server names a file, never a directory to put it in. */
export function nameFrom(url: string, disposition = ''): string {
  const [, quoted, bare] = /filename=\s*(?:"([^"]*)"|([^;\s]+))/i.exec(disposition) ?? [];
  const encoded = /filename\*=[\w-]+'[\w-]*'([^;\s]+)/i.exec(disposition)?.[1];
  const name = posix.basename(quoted ?? bare ?? (encoded ? decoded(encoded) : fileNameOf(url)));
  return /^\.{0,2}$/.test(name) ? 'index.html' : name;
}
