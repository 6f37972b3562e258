import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { git } from '../../../src/modules/files/git/git.ts';
import { httpServer, redirectTo } from '../../support/http-server.ts';
import { localHost, runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

const CONFIG = '[user]\nname = t\nemail = t@example.org\n[protocol "file"]\nallow = always\n';

function repositories() {
  const dir = scratch({ config: CONFIG, 'lib/f': 'lib' });
  const environment = { GIT_CONFIG_GLOBAL: `${dir}/config`, no_proxy: '*' };
  const make = `cd lib && git init -q && git add f && git commit -qm f &&
    git init -q ../app && cd ../app && git submodule -q add ../lib && git commit -qm lib`;
  execSync(make, { cwd: dir, env: { ...process.env, ...environment }, stdio: 'ignore' });
  return { dir, environment };
}

test('checks out submodules once it is asked to', async () => {
  const { dir, environment } = repositories();
  const args = { repo: `${dir}/app`, dest: `${dir}/clone` };
  const states = [];
  for (const recursive of [false, true, true]) {
    const { changed } = await runModule(git, { ...args, recursive }, { host: localHost({ environment }) });
    states.push([changed, existsSync(`${dir}/clone/lib/f`)]);
  }
  expect(states).toEqual([
    [true, false],
    [true, true],
    [false, true],
  ]);
});

test('a plan lists a clone, and makes none', async () => {
  const { dir } = repositories();
  const { lines } = await plan(`- { hosts: all, tasks: [{ name: get, git: { repo: ${dir}/lib, dest: ${dir}/new } }] }`);
  expect(lines).toEqual([`get: git: check out HEAD of file://${dir}/lib in ${dir}/new`]);
  expect(existsSync(`${dir}/new`)).toBe(false);
});

test.each(['me:hunter22', 'hunter22'])('the login %s reaches no message', async (login) => {
  const server = await httpServer({ '/r/info/refs': (_, response) => response.writeHead(401).end() });
  const host = localHost({ environment: { no_proxy: '*' } });
  const result = await runModule(git, { repo: `http://${login}@${server.host}/r`, dest: scratch() }, { host });
  expect(result.msg).toContain(`Cannot reach ${server.url}/r`);
  expect(JSON.stringify(result)).not.toContain('hunter22');
});

test('hands the key and the host key policy to ssh', async () => {
  const dir = scratch({ ssh: 'printf "%s\\n" "$@" >"$0.args"; exit 1' });
  const host = localHost({ environment: { GIT_SSH_COMMAND: `sh ${dir}/ssh`, GIT_SSH_VARIANT: 'ssh' } });
  await runModule(
    git,
    { repo: 'git@git.test:r', dest: `${dir}/r`, key_file: '/my key', accept_hostkey: true },
    { host },
  );
  expect(readFileSync(`${dir}/ssh.args`, 'utf8')).toContain(
    '-i\n/my key\n-o\nIdentitiesOnly=yes\n-o\nStrictHostKeyChecking=no',
  );
});

describe('a login in the address', () => {
  const PASSWORD = `hunter22 '"$(id)@/é`;

  /** Serves `lib` as plain files, to those who send this header. */
  async function served(dir, authorization) {
    execSync('git update-server-info', { cwd: `${dir}/lib` });
    const answer = (file) => (request, response) =>
      request.headers.authorization === authorization
        ? response.end(readFileSync(file))
        : response.writeHead(401, { 'www-authenticate': 'Basic realm="x"' }).end();
    const names = readdirSync(`${dir}/lib/.git`, { recursive: true });
    return httpServer(Object.fromEntries(names.map((name) => [`/lib/${name}`, answer(`${dir}/lib/.git/${name}`)])));
  }

  test.each([
    [`me:${encodeURIComponent(PASSWORD)}`, `me:${PASSWORD}`],
    ['hunter22', 'hunter22:'],
  ])('%s is used, and reaches no command line and no file', async (written, sent) => {
    const { dir, environment } = repositories();
    const { host: address } = await served(dir, `Basic ${Buffer.from(sent).toString('base64')}`);
    // The trace has the arguments of each program that git starts.
    const host = localHost({ environment: { ...environment, GIT_TRACE: `${dir}/trace` } });
    const get = () => runModule(git, { repo: `http://${written}@${address}/lib`, dest: `${dir}/clone` }, { host });
    expect([await get(), await get()]).toMatchObject([{ changed: true }, { changed: false, failed: false }]);
    expect(readFileSync(`${dir}/trace`, 'utf8')).toContain(`remote-http origin http://${address}/lib`);
    expect(String(spawnSync('grep', ['-rl', 'hunter22', dir]).stdout)).toBe('');
  });

  test('does not follow a redirect to another origin', async () => {
    const { dir, environment } = repositories();
    const other = await served(dir, `Basic ${btoa('me:hunter22')}`);
    const first = await httpServer({
      '/lib/info/refs': (request, response) => redirectTo(other.url + request.url)(request, response),
    });
    const args = { repo: `http://me:hunter22@${first.host}/lib`, dest: `${dir}/clone` };
    expect(await runModule(git, args, { host: localHost({ environment }) })).toMatchObject({ failed: true });
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  });
});
