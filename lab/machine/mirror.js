import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import http from 'node:http';
import { join, normalize } from 'node:path';
import { pipeline } from 'node:stream/promises';

/**
 * Answers the gateway's requests. The file ROOT/HOST/PATH is at https://HOST/PATH and at http://ADDRESS/HOST/PATH,
 * and /v2/ under any name is the registry.
 */
export function mirror({ root, address, registryPort, log }) {
  return (request, response) => {
    const start = (status, headers) => {
      log(`${request.socket.remoteAddress} ${status} ${urlOf(request)}`);
      return response.writeHead(status, headers);
    };
    if (request.url.startsWith('/v2/')) return forward(request, start, { host: address, port: registryPort });
    sendFile(request, start, root, address).catch(() => (response.headersSent ? response.destroy() : start(404).end()));
  };
}

function urlOf({ socket, headers, url }) {
  return url.startsWith('/') ? `${socket.encrypted ? 'https' : 'http'}://${headers.host}${url}` : url;
}

async function sendFile(request, start, root, address) {
  const { hostname, pathname } = new URL(urlOf(request));
  const file = join(root, normalize(`/${hostname === address ? '' : hostname}/${decodeURIComponent(pathname)}`));
  const stats = await stat(file);
  if (!stats.isFile()) throw new Error('Not a file');
  const modified = stats.mtime.toUTCString();
  if (Date.parse(modified) <= Date.parse(request.headers['if-modified-since'])) return start(304).end();
  await pipeline(createReadStream(file), start(200, { 'content-length': stats.size, 'last-modified': modified }));
}

function forward(request, start, registry) {
  const { method, headers, url } = request;
  const upstream = http.request({ ...registry, method, headers, path: url });
  let response;
  upstream.on('response', (reply) => {
    response = start(reply.statusCode, reply.headers);
    pipeline(reply, response).catch(() => upstream.destroy());
  });
  upstream.on('error', () => (response ? response.destroy() : start(502).end()));
  request.on('error', () => upstream.destroy()).pipe(upstream);
}
