import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { RegistryClient } from '../../../src/content/registry/client.ts';
import { usualEndpoint } from '../../../src/content/registry/connection.ts';
import { logIn } from '../../../src/content/registry/login.ts';
import { parseReference } from '../../../src/content/registry/reference.ts';
import { httpProxy, httpServer, redirectTo } from '../../support/http-server.ts';
import { fakeRegistry, image, OCI_MANIFEST, sending } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';

const APP = image('the layer');
const NAME = parseReference('team/app:1');
const LAYER = `/v2/team/app/blobs/${APP.layerDigest}`;
const LOGIN = Buffer.from('ops:sesame').toString('base64');
const CONFIG = JSON.stringify({ auths: { 'https://index.docker.io/v1/': { auth: LOGIN } } });

async function setUp(config = '{}', env = {}) {
  const registry = await fakeRegistry({ 'team/app:1': APP });
  const client = new RegistryClient({
    env: { DOCKER_CONFIG: scratch({ 'config.json': config }), ...env },
    endpoints: new Map([['docker.io', new URL(registry.url)]]),
  });
  onTestFinished(() => client.close());
  return { registry, client, layer: async () => buffer((await client.blob(NAME, APP.layerDigest)).chunks) };
}

function demand(registry, challenge, isRight) {
  registry.guard = ({ headers }, response, answer) =>
    isRight(headers.authorization) ? answer() : response.writeHead(401, { 'www-authenticate': challenge }).end();
}

async function demandToken(registry, field = 'token') {
  const state = { valid: 'first' };
  const service = await httpServer({ '/token': (_, response) => response.end(`{"${field}":"${state.valid}"}`) });
  demand(registry, `Bearer realm="${service.url}/token",service="a, b"`, (said) => said === `Bearer ${state.valid}`);
  return Object.assign(state, service);
}

test("gives a manifest's exact bytes, by tag and by digest", async () => {
  const { client, layer } = await setUp();
  const expected = { bytes: APP.manifest, digest: APP.digest, mediaType: OCI_MANIFEST };
  expect(await client.manifest(NAME)).toEqual(expected);
  expect(await client.manifest({ ...NAME, tag: 'other', digest: APP.digest })).toEqual(expected);
  expect(await client.currentDigest(NAME)).toBe(APP.digest);
  expect(await layer()).toEqual(APP.layer);
});

test('refuses what does not match its digest', async () => {
  const { client, registry, layer } = await setUp();
  const other = image('another');
  registry.routes['/v2/team/app/manifests/1'] = sending(other.manifest, { 'docker-content-digest': APP.digest });
  registry.routes[`/v2/team/app/manifests/${APP.digest}`] = sending(other.manifest, {
    'docker-content-digest': other.digest,
  });
  registry.routes[LAYER] = sending(other.layer);
  await expect(client.manifest(NAME)).rejects.toThrow(`is ${other.digest}, not ${APP.digest}`);
  await expect(client.manifest({ ...NAME, digest: APP.digest })).rejects.toThrow(`not ${APP.digest}`);
  await expect(layer()).rejects.toThrow(`not ${APP.layerDigest}`);
});

test('refuses a manifest that is too large to be one', async () => {
  const { client, registry } = await setUp();
  registry.routes['/v2/team/app/manifests/1'] = sending(Buffer.alloc(5 * 2 ** 20));
  await expect(client.manifest(NAME)).rejects.toThrow('is larger than');
});

test('goes through the proxy that the environment names', async () => {
  const proxy = await httpProxy(await fakeRegistry({ 'team/app:1': APP }));
  const { client, registry } = await setUp('{}', { http_proxy: proxy.url });
  expect((await client.manifest(NAME)).digest).toBe(APP.digest);
  expect(registry.asked).toEqual([]);
});

test.each([
  ['docker.io', 'https://registry-1.docker.io'],
  ['quay.io', 'https://quay.io'],
  ['10.0.0.1:5000', 'https://10.0.0.1:5000'],
  ['localhost:5000', 'http://localhost:5000'],
  ['localhost:443', 'https://localhost'],
  ['localhost.example', 'https://localhost.example'],
])('%s answers at %s', (registry, origin) => {
  expect(usualEndpoint(registry).origin).toBe(origin);
});

describe('login', () => {
  test.each(['token', 'access_token'])('takes one anonymous %s for many requests', async (field) => {
    const { client, registry, layer } = await setUp();
    const service = await demandToken(registry, field);
    await Promise.all([client.manifest(NAME), layer(), layer()]);
    await layer();
    expect(service.paths()).toEqual(['/token?service=a%2C+b&scope=repository%3Ateam%2Fapp%3Apull']);
    expect(service.requests[0].headers.authorization).toBeUndefined();
  });

  test("trades Docker's login for a token, and again when that has run out", async () => {
    const { registry, layer } = await setUp(CONFIG);
    const service = await demandToken(registry);
    await layer();
    service.valid = 'second';
    expect(await layer()).toEqual(APP.layer);
    expect(service.requests.map(({ headers }) => headers.authorization)).toEqual(Array(2).fill(`Basic ${LOGIN}`));
  });

  test('answers a basic challenge', async () => {
    const { registry, layer } = await setUp('{"auths":{"docker.io":{"username":"ops","password":"sesame"}}}');
    demand(registry, 'Basic realm="private"', (said) => said === `Basic ${LOGIN}`);
    expect(await layer()).toEqual(APP.layer);
  });

  test("never uses another registry's login, and says where its own belongs", async () => {
    const { registry, layer } = await setUp(JSON.stringify({ auths: { 'quay.io': { auth: LOGIN } } }));
    demand(registry, 'Basic realm="private"', (said) => said !== undefined);
    await expect(layer()).rejects.toMatchObject({ status: 401, mend: expect.stringContaining('config.json') });
  });

  test('does not follow a redirect to another origin', async () => {
    const { registry, layer } = await setUp(CONFIG);
    const storage = await httpServer({ '/layer': APP.layer });
    await demandToken(registry);
    registry.routes[LAYER] = redirectTo(`${storage.url}/layer`);
    expect(await layer()).toEqual(APP.layer);
    expect(storage.requests[0].headers.authorization).toBeUndefined();
  });

  test('does not answer the challenge of the origin that it was redirected to', async () => {
    const { registry, layer } = await setUp(CONFIG);
    const storage = await fakeRegistry();
    const service = await demandToken(storage);
    registry.routes[LAYER] = redirectTo(`${storage.url}/layer`);
    await expect(layer()).rejects.toThrow('HTTP 401');
    expect(service.requests).toEqual([]);
  });

  test('of an https registry is never sent in the clear', async () => {
    const login = { challenge: 'Bearer realm="http://127.0.0.1/token"', endpoint: new URL('https://127.0.0.1') };
    await expect(logIn({}, login)).rejects.toThrow('not an https URL');
  });

  test('from a broken config names the file, and quotes none of it', async () => {
    const { registry, layer } = await setUp('{"auths": sesame');
    await demandToken(registry);
    const { message, origin } = await layer().catch((error) => error);
    expect(origin.file).toMatch(/config\.json$/);
    expect(message).not.toContain('sesame');
  });
});
