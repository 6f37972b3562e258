import { chmodSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { getUrl } from '../../../src/modules/content/get-url.ts';
import { httpProxy, httpServer, redirectTo } from '../../support/http-server.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { hostWith, isInstalled, read, sha256, tree } from './support.ts';

const tools = ['curl', 'wget'].filter(isInstalled);

const ROUTES = {
  '/a': (request, response) =>
    request.headers['if-modified-since'] ? response.writeHead(304).end() : response.end('hello'),
  '/always': 'hello',
  '/sums': `${sha256('hello')}  a\n`,
  '/moved': redirectTo('/always'),
  '/named': (_, response) =>
    response.writeHead(200, { 'content-disposition': 'attachment; filename="../b c"' }).end('hello'),
  '/private': ({ headers }, response) =>
    headers.authorization === `Basic ${btoa('me:p@s"s\\')}`
      ? response.end('hello')
      : response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end(),
};

describe.each([...tools, 'no-tool'])('on a host with %s', (tool) => {
  async function setUp() {
    const [server, root, host] = [await httpServer(ROUTES), scratch(), hostWith(tool)];
    const get = (path, args = {}) =>
      runModule(getUrl, { url: server.url + path, dest: `${root}/a`, ...args }, { host });
    return { server, root, get };
  }

  test('downloads, and then changes only what differs', async () => {
    const { root, get } = await setUp();
    expect(await get('/a')).toMatchObject({
      changed: true,
      status_code: 200,
      size: 5,
      md5sum: '5d41402abc4b2a76b9719d911017c592',
    });
    expect(await get('/a')).toMatchObject({ changed: false, status_code: 304 });
    expect(await get('/always', { mode: '0700' })).toMatchObject({ changed: true, mode: '0700' });
    expect(await get('/always')).toMatchObject({ changed: false, failed: false });
    writeFileSync(`${root}/a`, 'edited');
    const { backup_file } = await get('/a', { force: true, backup: true });
    expect([read(root, 'a'), read(backup_file), statSync(`${root}/a`).mode & 0o777]).toEqual([
      'hello',
      'edited',
      0o700,
    ]);
  });

  test('does not download a file that has the checksum', async () => {
    const { server, get } = await setUp();
    const checksum = `sha256:${server.url}/sums`;
    expect([(await get('/a', { checksum })).changed, (await get('/a', { checksum })).changed]).toEqual([true, false]);
    expect(server.paths()).toEqual(['/sums', '/a', '/sums']);
  });

  test('names a file in a directory as the server does', async () => {
    const { root, get } = await setUp();
    for (const path of ['/moved', '/named']) await get(path, { dest: root });
    expect(tree(root)).toEqual(['always', 'b c']);
  });

  test.each([false, true])('logs in, with force_basic_auth %s', async (force_basic_auth) => {
    const { get } = await setUp();
    expect(await get('/private', { username: 'me', password: 'p@s"s\\', force_basic_auth })).toMatchObject({ size: 5 });
  });

  test('fails clearly and leaves nothing', async () => {
    const { root, get } = await setUp();
    expect(await get('/missing')).toMatchObject({
      failed: true,
      status_code: 404,
      msg: expect.stringContaining('404'),
    });
    expect((await get('/a', { checksum: `md5:${'0'.repeat(32)}` })).msg).toContain('its md5 is 5d41');
    expect((await get('/a', { dest: `${root}/no/a` })).msg).toBe(`Destination ${root}/no does not exist`);
    expect(tree(root)).toEqual([]);
  });

  test('keeps a login from the server that a redirect names', async () => {
    const other = await httpServer({ '/a': 'hello' });
    const first = await httpServer({ '/a': redirectTo(`${other.url}/a`) });
    const args = { url: `${first.url}/a`, dest: `${scratch()}/a`, username: 'me', force_basic_auth: true };
    await runModule(getUrl, args, { host: hostWith(tool) });
    expect([first, other].map(({ requests }) => requests.some(({ headers }) => headers.authorization))).toEqual([
      true,
      false,
    ]);
  });
});

test.each(tools)("%s uses the task's proxy", async (tool) => {
  const server = await httpServer(ROUTES);
  const proxy = await httpProxy(server);
  const host = hostWith(tool, { http_proxy: proxy.url, no_proxy: '', NO_PROXY: '' });
  for (const use_proxy of [true, false])
    await runModule(getUrl, { url: `${server.url}/a`, dest: `${scratch()}/a`, use_proxy }, { host });
  expect([proxy.requests.length, server.requests.length]).toEqual([1, 2]);
});

test.runIf(isInstalled('curl'))('keeps secrets off the command line', async () => {
  const server = await httpServer(ROUTES);
  const bin = scratch({ curl: '#!/bin/sh\necho "$*" >"$0.log"; PATH=$REAL_PATH exec curl "$@"' });
  chmodSync(`${bin}/curl`, 0o755);
  const { PATH } = process.env;
  const host = localHost({ environment: { PATH: `${bin}:${PATH}`, REAL_PATH: PATH, no_proxy: '*' } });
  const args = { url: `${server.url}/a?hunter2`, dest: `${bin}/a`, username: 'hunter2', headers: { Token: 'hunter2' } };
  await runModule(getUrl, args, { host });
  expect(server.requests).toMatchObject([{ url: '/a?hunter2', headers: { token: 'hunter2' } }]);
  expect(read(bin, 'curl.log')).not.toContain('hunter2');
});
