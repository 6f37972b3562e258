import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIPv6 } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, SlipwayError } from '../../../base/errors.ts';
import type { ImageStore } from '../store.ts';
import { answer, refuse } from './answer.ts';
import { refusalFor } from './refusal.ts';

export interface Served {
  readonly client: string;
  readonly method: string;
  readonly url: string;
  readonly status: number;
  /** Why it was refused, or why its body was cut short. */
  readonly fault?: unknown;
}

export interface ServerOptions {
  readonly host: string;
  /** 0 takes a free one. */
  readonly port: number;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  onServed(served: Served): void;
}

export interface RunningServer {
  readonly url: string;
  /** Cuts the transfers that still run: their clients resume elsewhere, or later. */
  close(): Promise<void>;
}

export async function serve(store: ImageStore, { host, port, tls, onServed }: ServerOptions): Promise<RunningServer> {
  const handle = (request: IncomingMessage, response: ServerResponse) =>
    respond(store, request, response).then(onServed);
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  await once(server.listen(port, host), 'listening').catch((cause) => {
    throw new SlipwayError(`Cannot listen on ${hostAndPort(host, port)}: ${messageOf(cause)}`, {
      mend: 'Give --listen an address of this machine, and a port that is free and that you may use.',
      cause,
    });
  });
  const sockets = new Set<{ destroy(): void }>();
  // closeAllConnections() would miss a client that has not finished its TLS handshake.
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  const bound = server.address() as AddressInfo;
  return {
    url: `${tls ? 'https' : 'http'}://${hostAndPort(bound.address, bound.port)}`,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

async function respond(store: ImageStore, request: IncomingMessage, response: ServerResponse): Promise<Served> {
  const { method = '', url = '' } = request;
  const client = request.socket.remoteAddress ?? '';
  let fault: unknown;
  const { status, headers, body } = await answer(store, request).catch((error) => {
    fault = error;
    return refuse(refusalFor(error));
  });
  try {
    response.writeHead(status, { ...headers, 'docker-distribution-api-version': 'registry/2.0' });
    await pipeline(method === 'HEAD' ? [] : body, response);
  } catch (error) {
    response.destroy();
    fault ??= codeOf(error)?.startsWith('ERR_STREAM_') ? new SlipwayError('The connection closed early') : error;
  }
  return { client, method, url, status, fault };
}

function hostAndPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
