import { once } from 'node:events';
import { utimesSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { mirror } from '../../lab/machine/mirror.js';
import { scratch } from '../support/scratch.ts';

const address = '127.0.0.1';

async function listen(answer) {
  const server = http.createServer(answer).listen(0, address);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return server.address().port;
}

test.each([
  ['github.com', '/a/b+c', 200, 'release'],
  ['github.com', '/a/b%2bc?query', 200, 'release'],
  [address, '/github.com/a/b+c', 200, 'release'],
  ['registry.k8s.io', '/v2/pause/tags/list', 202, 'registry /v2/pause/tags/list'],
  ['github.com', '/missing', 404, ''],
  ['github.com', '/a', 404, ''],
  ['github.com', '/%zz', 404, ''],
  ['github.com', '/..%2f..%2foutside', 404, ''],
])('%s%s gives %i, and is logged', async (host, path, status, body) => {
  const root = join(scratch({ 'root/github.com/a/b+c': 'release', outside: 'private' }), 'root');
  const lines = [];
  const registryPort = await listen((request, response) => response.writeHead(202).end(`registry ${request.url}`));
  const port = await listen(mirror({ root, address, registryPort, log: (line) => lines.push(line) }));
  const [response] = await once(http.get({ host: address, port, path, headers: { host }, agent: false }), 'response');
  expect([response.statusCode, await text(response)]).toEqual([status, body]);
  expect(lines).toEqual([`${address} ${status} http://${host}${path}`]);
});

test.each([
  ['Sun, 09 Sep 2001 01:46:39 GMT', 200],
  ['Sun, 09 Sep 2001 01:46:40 GMT', 304],
  ['no date', 200],
])('If-Modified-Since: %s gives %i', async (since, status) => {
  const root = scratch({ file: 'release' });
  utimesSync(join(root, 'file'), 1e9, 1e9 + 0.5);
  const port = await listen(mirror({ root, address, log() {} }));
  const request = http.get({
    host: address,
    port,
    path: '/file',
    headers: { 'if-modified-since': since },
    agent: false,
  });
  const [response] = await once(request, 'response');
  expect([response.statusCode, await text(response)]).toEqual([status, status === 200 ? 'release' : '']);
});
