import { chmodSync, mkdirSync, readlinkSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { httpServer } from '../../support/http-server.ts';
import { scratch } from '../../support/scratch.ts';
import { isInstalled, node, read, sha256, tarOf, tree } from './support.ts';

const modeOf = (...parts) => statSync(join(...parts)).mode & 0o7777;
const places = isInstalled('curl') ? ['controller', 'node'] : ['controller'];

const ARCHIVE = gzipSync(
  tarOf({
    'tool-1.0/bin/': { type: 'Directory', mode: 0o777 },
    'tool-1.0/bin/tool': 'tool',
    'tool-1.0/bin/alias': { type: 'SymbolicLink', linkpath: 'tool' },
    'tool-1.0/bin/twin': { type: 'Link', linkpath: 'tool-1.0/bin/tool' },
    "tool-1.0/doc/-a b'$(c)\né": { text: 'doc', mode: 0o640 },
  }),
);

const RELEASES = {
  '/tool.tgz': ARCHIVE,
  '/runc.arm64': 'runc',
  '/sums': `${sha256('other')}  runc.amd64\n${sha256('runc')}  runc.arm64\n`,
  '/app.service': '[Unit]',
  '/notes.txt': 'notes',
};

const SIX_TAGS = `
"{{ url }}/":
  - { name: tool.tgz, path: "{{ root }}/usr", tag: tar, strip: 1 }
  - { name: "runc.{{ arch }}", path: "{{ root }}/sbin/runc", tag: install, sha256: "{{ url }}/sums" }
  - { name: app.service, path: "{{ root }}/units", tag: service }
  - { name: notes.txt, path: "{{ root }}/share", tag: plain, mode: "0600" }
config: { name: app.conf, path: "{{ root }}/etc", tag: file, restart: [app.service, other, absent, stopped] }
template: { name: app.j2, path: "{{ root }}/etc/app.toml", tag: j2t, restart: other }
skipped: { name: "{{ nothing }}", path: /nowhere, tag: file, when: arch == 'amd64' }
`;
const ROLE = { 'files/app.conf': 'conf', 'templates/app.j2': 'arch = {{ arch }}\n' };

describe.each(places)('downloading on the %s', (download_on) => {
  test('places all six tags, restarts each unit once, and then only reads', async () => {
    const server = await httpServer(RELEASES);
    const { root, apply, systemctl, changes } = node(ROLE);
    mkdirSync(join(root, 'usr/bin'), { recursive: true, mode: 0o750 });
    const options = { download_on, variables: { url: server.url, ansible_architecture: 'aarch64' } };

    expect(await apply(SIX_TAGS, options)).toMatchObject({ changed: true, restarted: ['app', 'other'] });
    const files = [
      'usr/bin/tool',
      'usr/bin/twin',
      "usr/doc/-a b'$(c)\né",
      'sbin/runc',
      'units/app.service',
      'share/notes.txt',
      'etc/app.conf',
      'etc/app.toml',
    ];
    expect(files.map((file) => `${modeOf(root, file).toString(8)} ${read(root, file)}`)).toEqual([
      '755 tool',
      '755 tool',
      '640 doc',
      '755 runc',
      '644 [Unit]',
      '600 notes',
      '644 conf',
      '644 arch = arm64\n',
    ]);
    expect(readlinkSync(join(root, 'usr/bin/alias'))).toBe('tool');
    expect(statSync(join(root, 'usr/bin/tool')).uid).toBe(process.getuid());
    expect(modeOf(root, 'usr/bin')).toBe(0o750);
    expect(tree(root).filter((path) => path.includes('.slipway'))).toEqual([]);
    expect(systemctl()).toEqual([
      'daemon-reload',
      'enable -- app.service',
      'restart -- app.service',
      'try-restart -- other.service',
    ]);

    server.requests.length = 0;
    expect(await apply(SIX_TAGS, options)).toMatchObject({ changed: false, failed: false });
    expect([changes, server.requests]).toEqual([[], []]);
  });

  test.each([
    ['a wrong digest', `name: notes.txt, sha256: ${'a'.repeat(64)}`, `its sha256 is ${sha256('notes')}, not aaaa`],
    ['a 404', 'name: missing', /Cannot download http:\/\/127.0.0.1:\d+\/missing: .*404/],
    ['an unlisted file', 'name: notes.txt, sha256: "{{ url }}/sums"', 'has no sha256 for notes.txt'],
  ])('%s changes nothing and shows no login', async (_, fields, message) => {
    const server = await httpServer(RELEASES);
    const { root, receipts, apply } = node(ROLE);
    const manifest = `
      - { name: app.conf, path: "{{ root }}/etc", tag: file }
      - { source: "{{ url }}", name: tool.tgz, path: "{{ root }}/usr", tag: tar }
      - { source: "{{ url }}", ${fields}, path: "{{ root }}/share", tag: plain }`;
    const result = await apply(manifest, { download_on, variables: { url: `http://me:hunter2@${server.host}` } });
    expect(result.msg).toMatch(message);
    expect(JSON.stringify(result)).not.toContain('hunter2');
    expect([tree(root), tree(receipts)]).toEqual([[], []]);
  });

  test.each([
    ['a parent path', () => ({ ok: 'x', '../out': 'x' })],
    ['its own link', (outside) => ({ ok: 'x', link: { type: 'SymbolicLink', linkpath: outside }, 'link/out': 'x' })],
    ['a link that was there', () => ({ ok: 'x', 'old/out': 'x' })],
  ])('an archive cannot write outside through %s', async (_, members) => {
    const outside = scratch();
    const { url } = await httpServer({ '/a.tar': tarOf(members(outside)) });
    const { root, apply } = node();
    mkdirSync(join(root, 'to'));
    symlinkSync(outside, join(root, 'to/old'));
    const result = await apply(`[{ url: "${url}/a.tar", path: ${root}/to, tag: tar }]`, { download_on });
    expect(result.failed).toBe(true);
    expect([tree(root), tree(outside)]).toEqual([['to', 'to/old'], []]);
  });
});

describe('receipts', () => {
  async function installed() {
    const { url } = await httpServer(RELEASES);
    const machine = node();
    const again = () =>
      machine.apply(`[{ url: "${url}/tool.tgz", path: ${machine.root}, tag: tar, strip: 1, restart: app }]`);
    await again();
    return { ...machine, again, tool: join(machine.root, 'bin/tool') };
  }

  test.each([
    ['is gone', (file) => rmSync(file)],
    ['has other bytes', (file) => writeFileSync(file, 'loot')],
    ['has another mode', (file) => chmodSync(file, 0o700)],
  ])('notice a file that %s', async (_, damage) => {
    const { again, tool } = await installed();
    damage(tool);
    expect(await again()).toMatchObject({ changed: true, restarted: ['app'] });
    expect([read(tool), modeOf(tool)]).toEqual(['tool', 0o755]);
    expect(await again()).toMatchObject({ changed: false });
  });

  test.each([
    ['was touched', ({ tool }) => utimesSync(tool, 5, 5)],
    ['has no receipt', ({ receipts }) => rmSync(join(receipts, 'unnamed'), { recursive: true })],
    ['has a damaged receipt', ({ receipts }) => writeFileSync(join(receipts, tree(receipts)[1]), '{')],
  ])('are renewed, and nothing is sent, for a right file that %s', async (_, damage) => {
    const machine = await installed();
    damage(machine);
    expect(await machine.again()).toMatchObject({ changed: false, restarted: [] });
    expect(machine.changes.filter((change) => !change.bookkeeping)).toEqual([]);
    await machine.again();
    expect(machine.changes).toEqual([]);
  });

  test("let a new version remove the old one's files, but not another entry's", async () => {
    const { url } = await httpServer({
      '/v1.0/a-1.0.tar': tarOf({ tool: '1', 'old/lib': '1', shared: '1' }),
      '/v2.0/a-2.0.tar': tarOf({ tool: '2' }),
    });
    const { root, apply } = node({ shared: 'mine' });
    const manifest = `[{ "${url}/v{{ v }}/": { name: "a-{{ v }}.tar", path: ${root}, tag: tar } }]`;
    await apply(manifest, { variables: { v: '1.0' } });
    await apply(`[{ name: shared, path: ${root}, tag: file }]`, { name: 'other' });
    await apply(manifest, { variables: { v: '2.0' } });
    expect([tree(root), read(root, 'tool')]).toEqual([['shared', 'tool'], '2']);
  });

  test('follow a switch to another archive and back', async () => {
    const { url } = await httpServer({ '/a.tar': tarOf({ tool: 'a' }), '/b.tar': tarOf({ tool: 'b' }) });
    const { root, receipts, apply } = node();
    for (const name of ['a', 'b', 'a']) {
      await apply(`[{ url: "${url}/${name}.tar", path: ${root}, tag: tar }]`);
      expect([read(root, 'tool'), tree(receipts).length]).toEqual([name, 2]);
    }
  });

  test('keep a restart that a failed run owed', async () => {
    const { root, bin, apply, systemctl } = node({ '10.conf': 'x' });
    const manifest = `[{ name: 10.conf, path: ${root}/systemd/system/app.service.d, tag: file, restart: app }]`;
    writeFileSync(join(bin, 'broken'), '');
    expect(await apply(manifest)).toMatchObject({ failed: true });
    rmSync(join(bin, 'broken'));
    expect(await apply(manifest)).toMatchObject({ changed: true });
    expect(await apply(manifest)).toMatchObject({ changed: false });
    expect(systemctl()).toEqual(['daemon-reload', 'try-restart -- app.service']);
  });
});

test('a file entry wins over an archive that has the same file', async () => {
  const { url } = await httpServer({ '/a.tar': tarOf({ tool: 'a', conf: 'stock' }) });
  const { root, apply } = node({ conf: 'mine' });
  const manifest = `[{ name: conf, path: ${root}, tag: file }, { url: "${url}/a.tar", path: ${root}, tag: tar }]`;
  await apply(manifest);
  expect(await apply(manifest)).toMatchObject({ changed: false });
  expect(read(root, 'conf')).toBe('mine');
});

test('include picks members by their stripped paths, and the change names them', async () => {
  const { url } = await httpServer(RELEASES);
  const { root, apply, changes } = node();
  const manifest = (include) =>
    `[{ url: "${url}/tool.tgz", path: ${root}, tag: tar, strip: 1, mode: 0700, include: ${include} }]`;
  expect((await apply(manifest('tool'))).msg).toBe("Nothing in the archive matches 'tool'");
  await apply(manifest('[bin/to*]'));
  expect([tree(root), modeOf(root, 'bin/tool')]).toEqual([['bin', 'bin/tool'], 0o700]);
  expect(changes.find(({ kind }) => kind === 'unpack').members).toMatchObject([
    { path: 'bin', type: 'directory' },
    { path: 'bin/tool', type: 'file', mode: 0o700, size: 4, sha256: sha256('tool') },
  ]);
});

test.each(['runc.arm64', 'runc.{{ arch }}'])(
  'a variable can hold the manifest, here of %s, and a mirror serve it',
  async (name) => {
    const server = await httpServer({ '/m/example.test/v1/runc.arm64': 'runc' });
    const { root, apply } = node();
    const defaults = `mine:\n  example.test/v{{ 1 }}/: { name: "${name}", path: ${root}/runc, tag: install }`;
    const variables = { content_mirror: `${server.url}/m/`, ansible_architecture: 'aarch64' };
    expect(await apply('"{{ mine }}"', { defaults, variables })).toEqual({
      changed: true,
      failed: false,
      paths: [`${root}/runc`],
      restarted: [],
    });
    expect(read(root, 'runc')).toBe('runc');
  },
);

test.each([
  ['[{ name: a, path: /a, tag: "{{ \'tra\' }}" }]', "There is no tag 'tra'"],
  ['[{ name: a, path: a, tag: file }]', "The path 'a' must start with a slash"],
  ['[{ name: a, path: /a/, tag: j2t }]', 'must name the file'],
  ['[{ name: "{{ nothing }}", path: /a, tag: file }]', 'nothing'],
  ['[{ url: a.test/b, path: /a, tag: tar, sha256: abc }]', "'abc' is not a sha256"],
  ['[{ name: a, path: /a, tag: file }, { name: b, path: /a/a, tag: j2t }]', 'Two entries place /a/a'],
])('%s is refused', async (manifest, message) => {
  const { apply, changes } = node();
  expect((await apply(manifest)).msg).toContain(message);
  expect(changes).toEqual([]);
});

test('`fetched` downloads and checks what is outdated, and places nothing', async () => {
  const server = await httpServer(RELEASES);
  const { root, apply, changes } = node();
  const manifest = (text) =>
    `- { url: "${server.url}/runc.arm64", path: "${root}/runc", tag: install, sha256: "${sha256(text)}" }`;
  expect((await apply(manifest('other'), { state: 'fetched' })).msg).toContain('sha256');
  expect(await apply(manifest('runc'), { state: 'fetched' })).toMatchObject({
    changed: false,
    outdated: [`${root}/runc`],
  });
  expect(changes).toEqual([]);
  await apply(manifest('runc'));
  expect(await apply(manifest('runc'), { state: 'fetched' })).toMatchObject({ outdated: [] });
});
