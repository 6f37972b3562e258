import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { getUrl } from '../../src/modules/content/get-url.ts';
import { uri } from '../../src/modules/network/uri/uri.ts';
import { hostWith, isInstalled, read, sha256 } from '../modules/content/support.ts';
import { slipway } from '../support/cli.ts';
import { httpServer, redirectTo } from '../support/http-server.ts';
import { runModule } from '../support/module.ts';
import { scratch } from '../support/scratch.ts';

const HEADERS = { 'Private-Token': 'hunter2 "\\ $(id)', Cookie: 'id=hunter2' };
const LOGIN = `Basic ${btoa('me:hunter2')}`;
const tools = ['curl', 'wget'].filter(isInstalled);

/** Answers only those who show the token and the login. */
const guarded = (answer) => (request, response) =>
  request.headers['private-token'] === HEADERS['Private-Token'] && request.headers.authorization === LOGIN
    ? answer(request, response)
    : response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end();

/** A server that redirects to itself in each way, and then to another. */
async function servers(lastStep = (other) => `${other.url}/file`) {
  const other = await httpServer({ '/file': redirectTo('/end'), '/end': 'hello', '/sum': sha256('hello') });
  const first = await httpServer({
    '/start': guarded(redirectTo('/a/path?from=http://x/y')),
    '/a/path': guarded(redirectTo('relative?q="1"')),
    '/a/relative': guarded((request, response) => redirectTo(`${first.url}/whole`)(request, response)),
    '/whole': guarded(redirectTo(lastStep(other))),
  });
  return { first, other, url: `${first.url}/start` };
}

function expectNoCredentials({ requests }) {
  expect(requests).not.toEqual([]);
  expect(JSON.stringify(requests)).not.toMatch(/hunter2|authorization/);
}

describe.each([...tools, 'the controller'])('get_url through %s', (tool) => {
  const get = (args) =>
    runModule(
      getUrl,
      { headers: HEADERS, username: 'me', password: 'hunter2', ...args },
      { host: hostWith(tool.replace('the controller', '')) },
    );

  test.each([true, false])('keeps its credentials to the first origin, with force_basic_auth %s', async (forced) => {
    const [{ other, url }, dest] = [await servers(), scratch({ old: 'old' })];
    for (const path of [`${dest}/new`, `${dest}/old`, dest])
      expect(await get({ url, dest: path, force: true, force_basic_auth: forced })).toMatchObject({ changed: true });
    expect(['new', 'old', 'end'].map((name) => read(dest, name))).toEqual(['hello', 'hello', 'hello']);
    expectNoCredentials(other);
  });

  test.each([
    ['has no scheme', (other) => `//${other.host}/file`],
    ['names a user', (other) => `http://you@${other.host}/file`],
  ])('and from a location that %s', async (_, lastStep) => {
    const { other, url } = await servers(lastStep);
    expect(await get({ url, dest: `${scratch()}/a` })).toMatchObject({ changed: true });
    expect(JSON.stringify(other.requests)).not.toMatch(new RegExp(`hunter2|${LOGIN}`));
  });

  test("and from its checksum's server", async () => {
    const { other, url } = await servers();
    expect(await get({ url, dest: `${scratch()}/a`, checksum: `sha256:${other.url}/sum` })).toMatchObject({
      changed: true,
    });
    expectNoCredentials(other);
  });

  test.each([
    ["a host's own file", () => `file://${scratch({ a: 'own' })}/a`],
    ['itself, without end', () => '/whole'],
  ])('fails at a redirect to %s', async (_, lastStep) => {
    const { url } = await servers(lastStep);
    const result = await get({ url, dest: `${scratch()}/a` });
    expect(result).toMatchObject({ failed: true, msg: expect.stringContaining('Cannot download') });
    expect(JSON.stringify(result)).not.toContain('hunter2');
  });
});

test.each(tools)('uri through %s keeps its credentials to the first origin', async (tool) => {
  const { other, url } = await servers();
  const args = { url, headers: { ...HEADERS, Accept: 'text/plain' }, user: 'me', password: 'hunter2' };
  expect(await runModule(uri, args, { host: hostWith(`${tool} base64`) })).toMatchObject({ url: `${other.url}/end` });
  expectNoCredentials(other);
  expect(other.requests[0].headers.accept).toBe('text/plain');
});

test.runIf(isInstalled('curl'))('so does the url lookup', async () => {
  const [{ other, url }, cwd] = [await servers(), scratch()];
  const msg = "{{ lookup('url', url, headers=headers, username='me', password='hunter2') }}";
  const play = {
    hosts: 'localhost',
    gather_facts: false,
    vars: { url, headers: HEADERS },
    tasks: [{ debug: { msg } }],
  };
  writeFileSync(`${cwd}/play.yml`, JSON.stringify([play]));
  expect((await slipway(['run', 'play.yml'], { cwd })).stdout).toContain('"msg": "hello"');
  expectNoCredentials(other);
});
