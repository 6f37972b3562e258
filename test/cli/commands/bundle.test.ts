import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { slipway } from '../../support/cli.ts';
import { httpProxy, httpServer } from '../../support/http-server.ts';
import { localProject } from '../../support/local-project.ts';
import { fakeRegistry, image, sha256 } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';

const TASKS = `
  - file: { path: "{{ playbook_dir }}/out", state: directory }
  - content:
      download_on: node
      manifest:
        - { url: "http://files.test/tool-{{ version }}", sha256: http://files.test/SUMS, path: "{{ playbook_dir }}/out/tool", tag: install }
  - get_url: { url: http://files.test/latest, dest: "{{ playbook_dir }}/out" }
    when: not ansible_check_mode
  - unarchive: { src: http://files.test/docs.tar, dest: "{{ playbook_dir }}/out", remote_src: true }
  - get_url: { url: http://files.test/optional, dest: "{{ playbook_dir }}/out/optional" }
    ignore_errors: true
`;

/** Each command has a download cache of its own, as if it ran on another machine. */
async function project(tasks: string, files = {}) {
  const server = await httpServer({
    '/tool-1': 'tool',
    '/tool-amd64': 'for amd64',
    '/tool-arm64': 'for arm64',
    '/SUMS': `${sha256('tool').slice(7)}  tool-1\n`,
    '/latest': (_, response) =>
      response.writeHead(200, { 'content-disposition': 'attachment; filename=v2' }).end('two'),
    '/docs.tar': execFileSync('tar', ['-cf', '-', '-C', scratch({ README: 'read me' }), 'README']),
  });
  const proxy = await httpProxy(server);
  const variables = 'version: 1\ncontent_receipts_dir: "{{ playbook_dir }}/receipts"';
  const { cwd } = localProject(tasks, { 'group_vars/all.yml': variables, ...files });
  const env = () => ({ http_proxy: proxy.url, no_proxy: '127.0.0.1', SLIPWAY_CACHE: scratch() });
  const command = (name, ...args) => slipway([name, 'play.yml', ...args], { cwd, env: env() });
  return { cwd, proxy, command, file: join(cwd, 'slipway-bundle.tar') };
}

test('plan, run and repair take every kind of download from the bundle, and ask no server', async () => {
  const { cwd, proxy, command, file } = await project(TASKS);
  const made = await command('bundle');
  expect(made.stdout, made.stderr).toContain('Wrote slipway-bundle.tar: 4 downloads and 0 images');
  expect(made.stderr).toMatch(/files.test\/optional: HTTP 404.*goes on without it.*play.yml:14/);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
  const asked = proxy.requests.length;

  expect((await command('plan', '--bundle', file, '--offline')).stdout).toContain('out/README');
  const ran = await command('run', '--bundle', file);
  expect(ran.code, ran.stdout + ran.stderr).toBe(0);
  expect(readdirSync(join(cwd, 'out'))).toEqual(['README', 'tool', 'v2']);
  expect((await command('run', '--bundle', file)).stdout).toContain('changed=0');
  writeFileSync(join(cwd, 'out/tool'), 'broken');
  expect((await command('verify', '--repair', '--bundle', file)).code).toBe(0);
  expect(readFileSync(join(cwd, 'out/tool'), 'utf8')).toBe('tool');
  expect(proxy.requests).toHaveLength(asked);
});

test('a bundle that lacks something, or is cut short, is refused before the first task', async () => {
  const { cwd, command, file } = await project(TASKS.replace('sha256: http://files.test/SUMS, ', ''));
  await command('bundle');
  const lacking = await command('run', '--bundle', file, '-e', 'version=2');
  expect(lacking).toMatchObject({
    code: 4,
    stderr: expect.stringContaining('The bundle lacks http://files.test/tool-2'),
  });
  truncateSync(file, 5000);
  expect(await command('run', '--bundle', file)).toMatchObject({
    code: 4,
    stderr: expect.stringContaining('cut short'),
  });
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test("each of the inventory's architectures gets its files, and images come from where --registry says", async () => {
  const registry = await fakeRegistry({ 'library/app:1': image('layer') });
  const tasks = `
  - content: { manifest: [{ url: "http://files.test/tool-{{ arch }}", path: /opt/tool, tag: install }] }
  - containerd_image: { name: "app:1" }
    when: inventory_hostname == 'pc'`;
  const { command } = await project(tasks, { hosts: 'pc\npi ansible_architecture=aarch64' });
  const { stdout, stderr } = await command('bundle', '-b', '--strict', '--registry', `docker.io=${registry.url}`);
  expect(stdout, stderr).toMatch(
    /tool-amd64\n.*tool-arm64\n\nImages:\n {2}docker.io\/library\/app:1 {2}sha256:\w+ {2}amd64\n/,
  );
});

test('whatever waits for a host, or fetches by itself, is named, and with --strict refused', async () => {
  const tasks = `
  - { command: cat /etc/version, register: found }
  - get_url: { url: "http://files.test/{{ found.stdout }}", dest: /tmp/a }
  - { get_url: { url: "{{ item }}", dest: /tmp/b }, loop: "{{ found.stdout_lines }}" }
  - content: { manifest: [{ url: "http://files.test/{{ found.stdout }}", path: /tmp/c, tag: install }] }
  - include_tasks: "{{ found.stdout }}.yml"
  - shell: curl -O https://files.test/script
  - containerd_image: { name: "app:{{ found.stdout }}" }
  - { include_tasks: more.yml, when: found.stdout == '1' }
  - uri: { url: "http://localhost:8080/health" }
  - apt: { name: socat }`;
  const more = '- get_url: { url: http://files.test/tool-1, dest: /tmp/d }';
  const { command, file } = await project(tasks, { hosts: 'pc', 'more.yml': more });
  const strict = await command('bundle', '-b', '--strict');
  expect(
    strict.stderr
      .match(/(?<=play.yml:)\d+/g)
      .map(Number)
      .sort((one, other) => one - other),
  ).toEqual([7, 8, 9, 10, 11, 12]);
  expect([strict.code, existsSync(file)]).toEqual([1, false]);
  expect((await command('bundle', '-b')).stdout).toMatch(
    /files.test\/tool-1\n.*own package sources:\n {2}install socat/s,
  );
});

test.each([
  [
    'a download fails, even one that waits for a host',
    `  - { command: id, register: id }\n  - { get_url: { url: "http://files.test/gone", dest: /tmp/a }, when: id.stdout == '0' }`,
    'HTTP 404',
  ],
  ['a task fails', '  - fail: { msg: Not so }', 'Not so'],
])('nothing is written if %s', async (_, tasks, message) => {
  const { command, file } = await project(tasks, { hosts: 'pc' });
  const { code, stderr } = await command('bundle');
  expect(stderr).toContain(message);
  expect([code === 0, existsSync(file)]).toEqual([false, false]);
});

test('a run whose plan stops short says how far the bundle was checked', async () => {
  const { command, file } = await project('  - { name: Stop, fail: , when: ansible_check_mode }');
  await command('bundle');
  const stderr = expect.stringContaining("On n1, the bundle could be checked only as far as 'Stop'");
  expect(await command('run', '--bundle', file)).toMatchObject({ code: 0, stderr });
});

test('a file that cannot be written is refused before any download', async () => {
  const { cwd, command, proxy } = await project(TASKS);
  mkdirSync(join(cwd, 'folder'));
  for (const out of ['folder', 'absent/b.tar'])
    expect((await command('bundle', '-o', out)).stderr).toContain(`Cannot write ${out}`);
  expect(proxy.requests).toEqual([]);
});
