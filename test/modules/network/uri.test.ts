import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { uri } from '../../../src/modules/network/uri/uri.ts';
import { hostWith } from '../../support/few-tools.ts';
import { httpProxy, httpServer, redirectTo } from '../../support/http-server.ts';
import { runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

const BASE = ['cat', 'base64', 'mktemp', 'rm', 'mv', 'chmod', 'sha256sum', 'stat', 'id'];
const LOGIN = `Basic ${btoa('me:s3 "cret')}`;
const BINARY = Buffer.from([0, 255, 10, 13, 200]);

async function echo(request, response) {
  const answer = { method: request.method, type: request.headers['content-type'], body: await text(request) };
  response.writeHead(200, { 'content-type': 'application/json', skipped: 'yes', 'set-cookie': ['a=1; Path=/', 'b=2'] });
  response.end(JSON.stringify(answer));
}

const routes = {
  '/echo': echo,
  '/moved': redirectTo('/echo'),
  '/file.bin': BINARY,
  '/private': ({ headers }, response) =>
    response.writeHead(headers.authorization === LOGIN ? 200 : 401, { 'www-authenticate': 'Basic realm="x"' }).end(),
};

describe.each(['curl', 'wget'])('with %s', (tool) => {
  const ask = (args, environment = {}) =>
    runModule(uri, { use_proxy: false, ...args }, { host: hostWith([tool, ...BASE], environment) });

  test.each([
    ['/echo', {}, { status: 200, changed: false, json: { method: 'GET' }, cookies_string: 'a=1; b=2' }],
    ['/echo', { method: 'HEAD', return_content: true }, { status: 200, content: '' }],
    ['/echo', { method: 'delete' }, { changed: false, json: { method: 'DELETE', body: '' } }],
    [
      '/echo',
      { method: 'PUT', body: { a: [1] }, body_format: 'json' },
      { json: { body: '{"a": [1]}', type: 'application/json' } },
    ],
    [
      '/echo',
      { method: 'POST', body: { a: ['x y', '&'] }, body_format: 'form-urlencoded' },
      { json: { body: 'a=x+y&a=%26' } },
    ],
    ['/moved', {}, { redirected: true, status: 200 }],
    ['/moved', { follow_redirects: false, status_code: 302 }, { failed: false, redirected: false }],
    ['/moved', { method: 'POST' }, { failed: true, status: 302 }],
    ['/moved', { method: 'POST', body: 'x', follow_redirects: 'all' }, { json: { method: 'GET', body: '' } }],
    [
      '/none',
      { return_content: true },
      { content: 'not found', msg: 'Status code was 404 and not [200]: HTTP Error 404: Not Found' },
    ],
    ['/private', {}, { failed: true, status: 401 }],
    ['/private', { user: 'me', password: 's3 "cret' }, { status: 200 }],
    [
      '/echo',
      { headers: { a: 'b\nc: d' } },
      { failed: true, msg: 'A URL, a login or a header has a line break in it' },
    ],
  ])('%s %j', async (path, args, expected) => {
    const result = await ask({ url: (await httpServer(routes)).url + path, ...args });
    expect(result).toMatchObject(expected);
    expect(result).not.toHaveProperty('skipped');
  });

  test('credentials do not follow a redirect to another origin', async () => {
    const other = await httpServer(routes);
    const first = await httpServer({ '/': redirectTo(`${other.url}/echo`) });
    const result = await ask({
      url: `http://me:word@${first.host}/`,
      force_basic_auth: true,
      headers: { Cookie: 'c' },
    });
    expect(result.url).toBe(`${other.url}/echo`);
    const seen = [first, other].map(({ requests: [{ headers }] }) => [headers.authorization, headers.cookie]);
    expect(seen).toEqual([
      [`Basic ${btoa('me:word')}`, 'c'],
      [undefined, undefined],
    ]);
  });

  test('saves any bytes, once, and leaves nothing else', async () => {
    const [{ url }, dest] = [await httpServer(routes), scratch()];
    const save = () => ask({ url: `${url}/file.bin`, dest, mode: '0600' }, { TMPDIR: dest });
    expect([await save(), await save()]).toMatchObject([{ changed: true, mode: '0600' }, { changed: false }]);
    expect([readdirSync(dest), readFileSync(`${dest}/file.bin`)]).toEqual([['file.bin'], BINARY]);
  });

  test('checks certificates, and shows its own', async () => {
    const [key, cert] = ['key', 'cert'].map((name) => `${scratch()}/${name}.pem`);
    const options =
      'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=t -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...options.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const tls = { key: readFileSync(key), cert: readFileSync(cert), ca: readFileSync(cert), requestCert: true };
    const server = createServer(tls, (_, response) => response.end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const url = `https://127.0.0.1:${server.address().port}`;
    const own = { client_cert: cert, client_key: key };
    const cases = [own, { ca_path: cert }, { ...own, ca_path: cert }, { ...own, validate_certs: false }];
    const results = await Promise.all(cases.map((args) => ask({ url, ...args })));
    expect(results.map(({ status }) => status)).toEqual([-1, -1, 200, 200]);
  });
});

test("the controller asks for a host with no tool, but never in place of the host's own loopback", async () => {
  const server = await httpServer(routes);
  const proxy = await httpProxy(server);
  const context = {
    host: hostWith(BASE),
    controller: hostWith(['curl', ...BASE], { http_proxy: proxy.url, no_proxy: '', NO_PROXY: '' }),
  };
  expect(await runModule(uri, { url: 'http://service.test/echo' }, context)).toMatchObject({ status: 200 });
  expect(await runModule(uri, { url: `${server.url}/echo` }, context)).toMatchObject({ failed: true });
  expect(server.paths()).toEqual(['/echo']);
});

test('a plan sends a GET, and only lists a POST', async () => {
  const { url, paths } = await httpServer(routes);
  const { lines } = await plan(`- hosts: all
  tasks:
    - { name: get, uri: { url: "${url}/file.bin", use_proxy: false } }
    - { name: post, uri: { url: "${url}/echo?token=abc", method: POST, use_proxy: false } }`);
  expect([lines, paths()]).toEqual([[`post: POST ${url}/echo`], ['/file.bin']]);
});
