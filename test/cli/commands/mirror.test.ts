import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Agent, request } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { addressOf, endpointsOf } from '../../../src/cli/mirror/settings.ts';
import { slipway } from '../../support/cli.ts';
import { httpServer } from '../../support/http-server.ts';
import { fakeRegistry, image } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';

const APP = image('the layer');

async function start(args, cwd) {
  const upstream = await fakeRegistry({ 'app:1': APP });
  const ended = slipway(['mirror', `quay.io=${upstream.url}`, '--listen', '0', ...args], { cwd });
  onTestFinished(() => void ended.child.kill());
  const [said] = await Promise.race([once(ended.child.stdout, 'data'), ended.then(({ stderr }) => [stderr])]);
  expect(said).toMatch(/^Serving quay\.io at https?:\/\/127\.0\.0\.1:\d+\n/);
  const stop = (signal) => ended.child.kill(signal) && ended;
  return { url: new URL(said.trim().split(' ').at(-1)), stop };
}

test('serves on loopback, logs each request, and stops on Ctrl-C', async () => {
  const cwd = scratch();
  const { url, stop } = await start([], cwd);
  expect(await (await fetch(`${url}v2/app/blobs/${APP.layerDigest}`)).text()).toBe('the layer');
  await (await fetch(`${url}v2/app/manifests/1?ns=two%0Alines%1B`)).text();
  const { code, stdout, stderr } = await stop('SIGINT');
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toContain(`127.0.0.1 GET /v2/app/blobs/${APP.layerDigest} 200\n`);
  expect(stdout).toContain('403 This mirror does not serve two lines\\u001b');
  expect(existsSync(join(cwd, '.cache/slipway/mirror/v1/blobs'))).toBe(true);
});

test('speaks HTTPS, and stops on SIGTERM though a client is silent', async () => {
  const cwd = scratch();
  const certify =
    'req -x509 -nodes -newkey ed25519 -subj /CN=t -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  execFileSync('openssl', certify.split(' '), { cwd, stdio: 'ignore' });
  const { url, stop } = await start(['--tls-cert', 'cert', '--tls-key', 'key'], cwd);
  const silent = connect(Number(url.port), url.hostname).resume();
  const dispatcher = new Agent({ connect: { ca: readFileSync(join(cwd, 'cert')) } });
  const { body } = await request(`${url}v2/app/manifests/1`, { dispatcher });
  expect([url.protocol, await body.text()]).toEqual(['https:', String(APP.manifest)]);
  const [{ code }] = await Promise.all([stop('SIGTERM'), once(silent, 'close')]);
  expect(code).toBe(0);
});

test.each([
  ['', 'There is nothing to serve'],
  ['localhost --bundle file', '--bundle takes no registries'],
  ['--bundle file', 'file is not a bundle'],
  ['localhost --tls-cert file', 'go together'],
  ['localhost --tls-cert file --tls-key file', 'Cannot use file with file'],
  ['localhost --cache file', "Cannot write to the mirror's cache"],
  ['localhost --listen TAKEN', 'Cannot listen on 127.0.0.1:'],
  ['localhost=http://ops:sesame@localhost', 'A login does not belong on the command line'],
])("refuses '%s'", async (args, message) => {
  const words = args.replace('TAKEN', (await httpServer()).host).split(' ');
  const { code, stderr } = await slipway(['mirror', ...words.filter(Boolean)], { cwd: scratch({ file: 'text' }) });
  expect(code).toBeGreaterThan(0);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at |sesame/m);
});

test('reads addresses', () => {
  expect(['80', '0.0.0.0:80', '[::]:80'].map((text) => addressOf(text).host)).toEqual(['127.0.0.1', '0.0.0.0', '::']);
  for (const text of ['', ':80', '0.0.0.0', '70000', '::1:80']) expect(() => addressOf(text)).toThrow('--listen');
});

test('reads registries', () => {
  const endpoints = endpointsOf(['quay.io', 'a.test=http://b.test:81/v2/', 'c.test=https://d.test/below']);
  expect([...endpoints.values()].map(String)).toEqual([
    'https://quay.io/',
    'http://b.test:81/',
    'https://d.test/below',
  ]);
  for (const text of ['https://quay.io', 'quay.io/team', 'a:99999', '*'])
    expect(() => endpointsOf([text])).toThrow("is not a registry's name");
  expect(() => endpointsOf(['quay.io=b.test'])).toThrow('The URL of quay.io');
  expect(() => endpointsOf(['quay.io', 'quay.io'])).toThrow('listed twice');
});
