import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { Downloads } from '../../../src/content/download/downloads.ts';
import { httpProxy, httpServer, redirectTo } from '../../support/http-server.ts';
import { scratch } from '../../support/scratch.ts';

const checksum = (bytes, algorithm = 'sha256') => ({
  algorithm,
  digest: createHash(algorithm).update(bytes).digest('hex'),
});

function run({ cache = scratch(), env = {} } = {}) {
  const progress = [];
  const downloads = new Downloads({ cache, env, backOff: [0, 0], onProgress: (each) => progress.push(each) });
  onTestFinished(() => downloads.close());
  return { downloads, progress, cache };
}

test('downloads once for all who ask, and reports without the login or the query', async () => {
  const server = await httpServer({ '/a': 'hello' });
  const { downloads, progress } = run();
  const request = { url: `http://me:p%40ss@${server.host}/a?token=1` };
  expect(await Promise.all([downloads.text(request), downloads.text(request)])).toEqual(['hello', 'hello']);
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa('me:p@ss')}`]);
  expect(progress.at(-1)).toEqual({ url: `${server.url}/a`, state: 'done', received: 5, total: 5 });
});

test('serves a later run from the cache, unless the file there is damaged', async () => {
  const server = await httpServer({ '/a': 'hello' });
  const cache = scratch();
  const fetch = () => run({ cache }).downloads.fetch({ url: `${server.url}/a` }, checksum('hello'));
  await fetch();
  writeFileSync((await fetch()).file, 'jello');
  expect(server.requests).toHaveLength(1);
  expect(readFileSync((await fetch()).file, 'utf8')).toBe('hello');
});

test.each(['sha256', 'sha512'])('keeps nothing whose %s is wrong', async (algorithm) => {
  const server = await httpServer({ '/a': 'hello' });
  const { downloads, cache, progress } = run();
  await expect(downloads.fetch({ url: `${server.url}/a` }, checksum('other', algorithm))).rejects.toThrow(
    `its ${algorithm} is`,
  );
  expect([readdirSync(cache, { recursive: true }), progress.at(-1).state]).toEqual([['sha256'], 'failed']);
});

test('hashes the bytes as they were sent', async () => {
  const bytes = gzipSync('hello');
  const { url, requests } = await httpServer({
    '/a': (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(bytes),
  });
  expect((await run().downloads.fetch({ url: `${url}/a` })).sha256).toBe(checksum(bytes).digest);
  expect(requests[0].headers['accept-encoding']).toBe('identity');
});

test('sends credentials after a redirect to the same origin only', async () => {
  const other = await httpServer({ '/c': 'hello' });
  const first = await httpServer({ '/a': redirectTo('b'), '/b': redirectTo(`${other.url}/c`) });
  expect(await run().downloads.text({ url: `http://me:pw@${first.host}/a`, headers: { 'X-Token': 't' } })).toBe(
    'hello',
  );
  const secrets = ({ headers }) => [headers.authorization, headers['x-token']].filter(Boolean).length;
  expect([...first.requests, ...other.requests].map(secrets)).toEqual([2, 2, 0]);
});

test.each([
  ['a 503', (_, response) => response.writeHead(503).end()],
  [
    'a cut link',
    (_, response) => response.writeHead(200, { 'content-length': 5 }).write('he', () => response.destroy()),
  ],
])('tries again after %s', async (_, fault) => {
  const server = await httpServer({
    '/a': (request, response) => (server.requests.length < 3 ? fault(request, response) : response.end('hello')),
  });
  expect(await run().downloads.text({ url: `${server.url}/a` })).toBe('hello');
});

test.each([
  ['/missing', 'HTTP 404 Not Found', 1],
  ['/busy', 'HTTP 503', 3],
  ['/loop', 'redirects more than 10 times', 11],
])('gives up on %s', async (path, message, requests) => {
  const server = await httpServer({
    '/busy': (_, response) => response.writeHead(503).end(),
    '/loop': redirectTo('/loop'),
  });
  await expect(run().downloads.fetch({ url: server.url + path })).rejects.toThrow(message);
  expect(server.requests).toHaveLength(requests);
});

test('gives up on a silent server', async () => {
  const { url } = await httpServer({ '/a': () => undefined });
  const downloads = new Downloads({ cache: scratch(), env: {}, backOff: [], onProgress: () => undefined });
  await expect(downloads.fetch({ url: `${url}/a`, timeout: 0.05 })).rejects.toThrow(/timeout/i);
  await downloads.close();
});

test('closing ends a download and leaves nothing', async () => {
  const { url } = await httpServer({ '/a': (_, response) => response.write('he') });
  const { downloads, progress, cache } = run();
  const outcome = downloads.fetch({ url: `${url}/a` }).catch(() => 'ended');
  await expect.poll(() => progress.length).toBeGreaterThan(0);
  await downloads.close();
  expect([await outcome, readdirSync(cache)]).toEqual(['ended', ['sha256']]);
});

test('goes through a proxy, and names it in errors without its login', async () => {
  const server = await httpServer({ '/a': 'hello' });
  const proxy = await httpProxy(server);
  const { downloads } = run({ env: { http_proxy: `http://me:pw@${proxy.host}` } });
  expect(await downloads.text({ url: `${server.url}/a` })).toBe('hello');
  expect(proxy.requests).toMatchObject([{ headers: { 'proxy-authorization': `Basic ${btoa('me:pw')}` } }]);
  await expect(downloads.fetch({ url: `${server.url}/b` })).rejects.toThrow(`(through the proxy ${proxy.host})`);
});

test("takes a request's proxy only where the environment names none", async () => {
  const server = await httpServer({ '/a': 'hello' });
  const [own, ambient] = await Promise.all([httpProxy(server), httpProxy(server)]);
  const request = { url: `${server.url}/a`, proxy: { http_proxy: `http://${own.host}` } };
  const counts = () => [own.requests.length, ambient.requests.length];
  await run().downloads.text(request);
  expect(counts()).toEqual([1, 0]);
  await run({ env: { HTTP_PROXY: `http://${ambient.host}` } }).downloads.text(request);
  expect(counts()).toEqual([1, 1]);
});
