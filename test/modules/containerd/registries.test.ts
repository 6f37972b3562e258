import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { keyPair } from '../../support/key-pair.ts';
import { plan, play } from '../../support/play.ts';
import { renderRoles, template } from '../../support/render-role.ts';
import { scratch } from '../../support/scratch.ts';

const [one, other] = [keyPair('one'), keyPair('other')];
const MIRROR = 'https://mirror.example';

/** A node whose files outlast a run. */
function node() {
  const root = scratch({ 'ca.crt': one.cert });
  const folder = join(root, 'certs.d');
  const playbook = JSON.stringify([{ hosts: 'all', tasks: [{ registry_hosts: { path: folder } }] }]);
  const given = (mirrors, more) => ({
    options: { diff: true, verbosity: 3 },
    extraVars: [
      JSON.stringify({ containerd_registry_mirrors: mirrors, content_receipts_dir: `${root}/receipts`, ...more }),
    ],
  });
  return {
    root,
    folder,
    apply: (mirrors, more = {}) => play(playbook, given(mirrors, more)),
    plan: (mirrors) => plan(playbook, given(mirrors, {})),
    hosts: (name) => parse(readFileSync(join(folder, name, 'hosts.toml'), 'utf8')),
    modeOf: (path) => statSync(join(folder, path)).mode & 0o777,
  };
}

test('each registry gets its hosts, in order, and a second run changes nothing', async () => {
  const { apply, plan, hosts, folder, root, modeOf } = node();
  const mirrors = {
    _default: 'http://10.0.0.5:5000',
    'docker.io': {
      server: 'https://last.example',
      mirrors: [
        { url: 'https://z.example/v2/hub', override_path: true, ca: `${root}/ca.crt`, headers: { 'X-A': 'a, "b"' } },
        { url: MIRROR, capabilities: ['pull'], skip_verify: 'yes' },
      ],
    },
    'own.example:5000': { client_cert: one.cert, client_key: one.key },
  };
  expect(JSON.stringify((await plan(mirrors)).tasks)).toContain('10.0.0.5:5000');
  expect(existsSync(folder)).toBe(false);
  expect((await apply(mirrors)).failures).toEqual([]);

  const capabilities = ['pull', 'resolve'];
  const [ca, client] = ['docker.io/slipway-mirror1-ca.pem', 'own.example:5000/slipway-server-client.pem'];
  expect(hosts('_default')).toEqual({ host: { 'http://10.0.0.5:5000': { capabilities } } });
  expect(hosts('docker.io').server).toBe('https://last.example');
  expect(Object.entries(hosts('docker.io').host)).toEqual([
    [
      'https://z.example/v2/hub',
      { capabilities, override_path: true, ca: join(folder, ca), header: { 'X-A': ['a, "b"'] } },
    ],
    [MIRROR, { capabilities: ['pull'], skip_verify: true }],
  ]);
  expect(hosts('own.example:5000')).toEqual({ client: join(folder, client), host: {} });
  expect(readFileSync(join(folder, client), 'utf8')).toBe(one.cert + one.key);
  expect(['_default/hosts.toml', 'docker.io/hosts.toml', client].map(modeOf)).toEqual([0o644, 0o600, 0o600]);
  expect((await apply(mirrors)).recap).toEqual({ a: { ok: 1 } });
  expect((await plan(mirrors)).lines).toEqual([]);
});

test('no plan or run shows a secret as it comes, changes or goes', async () => {
  const { apply, plan, hosts } = node();
  const login = (password) => ({
    _default: [
      { url: MIRROR, username: 'ops', password, client_cert: one.cert + one.key },
      { url: 'https://b.example', token: `${password}-t`, headers: { 'X-Odd': `${password}-h` } },
    ],
  });
  const basic = (password) => Buffer.from(`ops:${password}`).toString('base64');
  let said = '';
  for (const mirrors of [login('sesame1'), login('sesame2'), { _default: MIRROR }, login('sesame1'), {}]) {
    const [planned, ran] = [await plan(mirrors), await apply(mirrors)];
    expect([planned.lines.length > 0, ran.failures]).toEqual([true, []]);
    if (said === '')
      expect(hosts('_default').host[MIRROR].header).toEqual({ Authorization: [`Basic ${basic('sesame1')}`] });
    said += JSON.stringify([planned, ran.events]);
  }
  for (const secret of ['sesame', basic('sesame1'), basic('sesame2'), one.key.split('\n')[1]])
    expect(said).not.toContain(secret);
});

test('what is taken out goes, and what the user wrote stays', async () => {
  const { apply, folder, root } = node();
  mkdirSync(join(folder, 'mine.example_5000_'), { recursive: true });
  writeFileSync(join(folder, 'mine.example_5000_/hosts.toml'), 'server = "https://mine.example"\n');
  await apply({ 'a.example': { ca: one.cert }, 'b.example': MIRROR, 'c.example': MIRROR });
  writeFileSync(join(folder, 'b.example/own.crt'), '');
  await apply({ 'a.example': MIRROR });
  const left = () => readdirSync(folder, { recursive: true }).sort();
  const own = ['b.example', 'b.example/own.crt', 'mine.example_5000_', 'mine.example_5000_/hosts.toml'];
  expect(left()).toEqual(['a.example', 'a.example/hosts.toml', ...own]);
  expect((await apply({ 'mine.example:5000': MIRROR })).failures[0].message).toContain('was not written by Slipway');
  await apply({});
  expect([left(), readdirSync(`${root}/receipts`)]).toEqual([own, []]);
});

test.each([
  [[MIRROR], 'is not a dictionary'],
  [{ '../etc': MIRROR }, "the name '../etc'"],
  [{ _default: 'mirror.example' }, 'mirrors.0.url must be an http'],
  [{ _default: 'https://ops:sesame@mirror.example' }, 'without a login'],
  [{ _default: [{ ca: one.cert }] }, 'url is missing'],
  [{ _default: { mirror: MIRROR } }, "no option 'mirror'"],
  [{ _default: [MIRROR, MIRROR] }, 'twice'],
  [{ _default: [{ url: MIRROR, capabilities: ['fetch'] }] }, 'one of: pull, resolve, push'],
  [{ _default: { mirrors: MIRROR, token: 'sesame' } }, 'to every registry'],
  [{ 'a.io': { username: 'ops' } }, 'half a login'],
  [{ 'a.io': { token: 'sesame', headers: { authorization: 'sesame' } } }, 'more than one login'],
  [{ 'a.io': { token: 'sesame\n' } }, 'must be one line'],
  [{ 'a.io': { headers: { 'a b': 'c' } } }, 'HTTP does not allow'],
  [{ 'a.io': { ca: 'nowhere.crt' } }, "Cannot find 'nowhere.crt'"],
  [{ 'a.io': { ca: one.key } }, 'ca is no PEM certificate'],
  [{ 'a.io': { client_cert: one.cert, client_key: other.key } }, 'not the key of'],
  [{ 'docker.io': { username: 'ops', password: 'sesame' } }, 'before 2.1', { containerd_version: 'v1.7.34' }],
  [{ _default: MIRROR }, 'before 1.6.17', { containerd_version: '1.6.4' }],
  [{ _default: MIRROR }, 'registry.mirrors', { containerd_cri_config: { registry: { mirrors: { 'a.io': {} } } } }],
])('bad settings change nothing: %#', async (mirrors, message, more = {}) => {
  const { apply, folder } = node();
  const { failures } = await apply(mirrors, more);
  expect(failures[0].message).toContain(message);
  expect(JSON.stringify(failures)).not.toContain('sesame');
  expect(existsSync(folder)).toBe(false);
});

test.each([
  ['1.6.20', 'io.containerd.grpc.v1.cri'],
  ['2.3.4', 'io.containerd.cri.v1.images'],
])('containerd %s is told of the folder', async (version, plugin) => {
  const variables = { containerd_version: version, containerd_registry_mirrors: { _default: MIRROR } };
  const { config } = await renderRoles({ config: template('cgroup_driver', 'config.toml.j2') }, variables);
  expect(parse(config).plugins[plugin].registry).toEqual({ config_path: '/etc/containerd/certs.d' });
});
