import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { onTestFinished } from 'vitest';

async function listen(handle) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, headers: request.headers });
    handle(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const host = `127.0.0.1:${server.address().port}`;
  return { url: `http://${host}`, host, requests, paths: () => requests.map(({ url }) => url) };
}

/** A server on loopback. Each route is a body or a handler, and any other path is a 404. */
export function httpServer(routes = {}) {
  return listen((request, response) => {
    const route = routes[request.url.replace(/\?.*/, '')];
    if (typeof route === 'function') route(request, response);
    else if (route === undefined) response.writeHead(404).end('not found');
    else response.end(route);
  });
}

/** A proxy on loopback that passes every request on to one server, whatever host it names. */
export function httpProxy(server) {
  return listen((request, response) => {
    const { pathname, search } = new URL(request.url);
    const onward = forward(server.url + pathname + search, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    onward.end();
  });
}

export function redirectTo(location) {
  return (_, response) => response.writeHead(302, { location }).end();
}
