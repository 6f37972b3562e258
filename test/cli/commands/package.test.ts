import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { slipway } from '../../support/cli.ts';
import { httpServer } from '../../support/http-server.ts';
import { scratch } from '../../support/scratch.ts';

const lacks = (tool) => spawnSync(tool, ['--version']).status !== 0;
const output = (tool, ...args) => execFileSync(tool, args, { encoding: 'utf8' });

const SPEC = `name: tool
version: "{{ tool_version }}"
revision: 3
summary: 100% of %(echo a tool) and $HOME
depends: [bash >= 4, "{{ 'libc6' if package_format == 'deb' else 'glibc' }}"]
conflicts: other < 2
replaces: [old-tool]
`;
const MANIFEST = `
- { url: "{{ base }}/tool-{{ arch }}.tar", path: /opt/tool, tag: tar, strip: 1, restart: tool }
- { url: "{{ base }}/helper", path: /opt/tool/bin/helper, tag: install }
- { url: "{{ base }}/tool.service", path: /etc/systemd/system, tag: service }
- { name: tool.conf.j2, path: /etc/tool/my tool.conf, tag: j2t }
- { name: absent, path: /etc, tag: file, when: false }
`;

/** A project with the role `tool`, whose downloads come from loopback. */
async function project({ spec = SPEC, manifest = MANIFEST, link = 'tool' } = {}) {
  const source = scratch({ 'top/bin/tool': 'tool', 'top/bin/helper': 'loses' });
  chmodSync(join(source, 'top/bin/tool'), 0o755);
  symlinkSync(link, join(source, 'top/bin/alias'));
  mkdirSync(join(source, 'top/empty'));
  const tar = execFileSync('tar', ['-C', source, '--mode=go+rX', '-c', 'top']);
  const served = { '/tool-amd64.tar': tar, '/tool-arm64.tar': tar, '/helper': 'wins', '/tool.service': '[Service]\n' };
  const server = await httpServer(served);
  const cwd = scratch({
    hosts: 'one colour=red\ntwo colour=blue',
    'roles/tool/defaults/main.yml': `{ tool_version: 1.30, colour: grey, base: "${server.url}" }`,
    'roles/tool/templates/tool.conf.j2': '{{ colour }} {{ arch }}',
    'roles/tool/content.yml': manifest,
    'roles/tool/package.yml': spec,
  });
  const pack = (...args) => slipway(['package', 'tool', '-o', 'out', ...args], { cwd });
  const built = async (name, ...args) => {
    const { code, stdout, stderr } = await pack(...args);
    expect(code, stderr).toBe(0);
    expect(stdout).toContain(`Wrote out/${name}`);
    return join(cwd, 'out', name);
  };
  return { cwd, pack, built };
}

const DEB = 'tool_1.30-3_amd64.deb';

function unpacked(deb) {
  const folder = scratch();
  output('dpkg-deb', '--raw-extract', deb, join(folder, 'all'));
  return (path) => readFileSync(join(folder, 'all', path), 'utf8');
}

test.skipIf(lacks('dpkg-deb'))("a .deb has the manifest's files and the spec's fields", async () => {
  const deb = await (await project()).built(DEB);
  const read = unpacked(deb);
  expect(read('DEBIAN/control')).toContain(
    'Depends: bash (>= 4), libc6\nConflicts: other (<< 2)\nReplaces: old-tool\nDescription: 100% of %(echo a tool) and $HOME\n',
  );
  expect(read('DEBIAN/conffiles')).toBe('/etc/tool/my tool.conf\n');
  expect(read('DEBIAN/postinst')).toContain('systemctl enable -- tool');
  expect([read('opt/tool/bin/helper'), read('etc/tool/my tool.conf')]).toEqual(['wins', 'grey amd64']);
  const listing = output('dpkg-deb', '--contents', deb);
  expect(listing).toMatch(/^-rwxr-xr-x root\/root .* \.\/opt\/tool\/bin\/tool$/m);
  expect(listing).toContain('./opt/tool/bin/alias -> tool');
});

test.skipIf(lacks('rpmbuild'))(
  "an .rpm has the manifest's files and the spec's fields, for any architecture",
  async () => {
    const rpm = await (await project()).built('tool-1.30-3.aarch64.rpm', '--format', 'rpm', '-e', 'arch=arm64');
    const query = (...args) => output('rpm', '--dbpath', scratch(), '-qp', ...args, rpm);
    expect(query('--qf', '[%{FILEMODES:perms} %{FILEUSERNAME} %{FILENAMES}\n]').split('\n')).toEqual([
      '-rw-r--r-- root /etc/systemd/system/tool.service',
      '-rw-r--r-- root /etc/tool/my tool.conf',
      'lrwxrwxrwx root /opt/tool/bin/alias',
      '-rwxr-xr-x root /opt/tool/bin/helper',
      '-rwxr-xr-x root /opt/tool/bin/tool',
      'drwxr-xr-x root /opt/tool/empty',
      '',
    ]);
    expect(query('--qf', '%{ARCH} %{SUMMARY}')).toBe('aarch64 100% of %(echo a tool) and $HOME');
    expect(query('--requires')).toMatch(/^bash >= 4\nglibc$/m);
    expect(query('--conflicts', '--obsoletes').split('\n').sort()).toEqual(['', 'old-tool', 'other < 2']);
    expect(query('--configfiles')).toBe('/etc/tool/my tool.conf\n');
    expect(query('--scripts')).toContain('systemctl enable -- tool');
  },
);

test.skipIf(lacks('dpkg-deb'))("a host's variables count, and a private file makes the package private", async () => {
  const { built } = await project({ manifest: '[{ name: tool.conf.j2, path: /etc/a, tag: j2t, mode: "0600" }]' });
  expect(unpacked(await built(DEB, '-i', 'hosts'))('etc/a')).toBe('red amd64');
  const deb = await built(DEB, '-i', 'hosts', '--host', 'two');
  expect(unpacked(deb)('etc/a')).toBe('blue amd64');
  expect(statSync(deb).mode & 0o777).toBe(0o600);
});

test.each([
  ['name: Tool\nversion: 1', /'name' cannot be 'Tool'/, 1],
  ['name: tool\nversion: 1.0-rc1', /'version' cannot be '1.0-rc1'/, 2],
  ['name: tool\nversion: 1\nsummary: "a\\nDepends: b"', /'summary' cannot be/, 3],
  ['name: tool\nversion: 1\ndepends:\n  - a\n  - b (>= 1)', /'depends' cannot be/, 5],
  ['name: tool\nversion: 1\narchitecture: x86_64', /Choose one of: amd64/, 3],
  ['name: tool\nversion: 1\ndepend: [a]', /depends/, 3],
  ['name: tool', /needs a 'version'/, 1],
])('the spec %j is refused at its line', async (spec, message, line) => {
  const { code, stderr } = await (await project({ spec })).pack();
  expect(code).toBe(4);
  expect(stderr).toMatch(message);
  expect(stderr).toContain(`package.yml:${line}`);
});

test.skipIf(lacks('dpkg-deb')).each([
  [`[{ url: "{{ base }}/helper", path: /a, tag: install, sha256: ${'a'.repeat(64)} }]`, /sha256/],
  ['[{ url: "{{ base }}/helper", path: /a, tag: install, owner: games }]', /\/a cannot belong to games/],
  ['[]', /No entry/],
])('the manifest %s gives no package', async (manifest, message) => {
  const { cwd, pack } = await project({ manifest });
  const { code, stderr } = await pack();
  expect(code).not.toBe(0);
  expect(stderr).toMatch(message);
  expect(readdirSync(join(cwd, 'out'))).toEqual([]);
});

test.skipIf(lacks('dpkg-deb'))("nothing is written through an archive's link", async () => {
  const link = scratch();
  const manifest = `${MANIFEST}- { name: tool.conf.j2, path: /opt/tool/bin/alias/stray, tag: j2t }`;
  const { stderr } = await (await project({ manifest, link })).pack();
  expect(stderr).toContain('needs the directory /opt/tool/bin/alias');
  expect(existsSync(join(link, 'stray'))).toBe(false);
});
