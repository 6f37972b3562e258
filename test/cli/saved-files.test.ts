import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seal } from '../../src/base/vault/envelope.ts';
import { slipway } from '../support/cli.ts';
import { localProject } from '../support/local-project.ts';
import { scratch } from '../support/scratch.ts';

const sealed = (text: string, password: string | Buffer = 'sésame') =>
  seal(Buffer.from(text), Buffer.from(password), 'default');
const windows = (text: string) => text.replaceAll('\n', '\r\n');

/** Each kind of file adds a word to out/report, and several an unquoted version. */
const PROJECT = {
  'ansible.cfg': '[defaults]\ninventory = hosts, more.yml\nforks = 7\nvault_password_file = password\n',
  hosts: '[web]\nn1 ansible_connection=local inline_version=1.10 note="two words"\n[web:vars]\nini_version=1.20\n',
  'more.yml': 'web:\n  vars:\n    tree_version: 1.30\n',
  'group_vars/all.yml': 'yaml_version: 1.40\nowner: José\n',
  'group_vars/web.json': '{\n  "json_version": 1.50\n}\n',
  'host_vars/n1.yml': sealed('hidden_version: 1.60\n'),
  password: 'sésame\n',
  'extra.yml': 'extra_version: 1.70\n',
  'table.csv': 'key,cell\n',
  'secret.txt': sealed('copied'),
  'play.yml': `- hosts: web
  gather_facts: false
  vars:
    play_version: 1.80
  roles: [r]
  tasks:
    - copy: src=secret.txt dest={{ playbook_dir }}/out/secret
`,
  'roles/r/content.yml': '- name: report.j2\n  path: "{{ playbook_dir }}/out/report-{{ yaml_version }}"\n  tag: j2t\n',
  'roles/r/templates/report.j2': `{{ inline_version }} {{ ini_version }} {{ tree_version }} {{ yaml_version }} {{ json_version }} {{ hidden_version }} {{ extra_version }} {{ play_version }} {{ pair }} {{ braces_version }}
{{ owner }} {{ note }} {{ ansible_forks }} {{ lookup('csvfile', 'key file=table.csv delimiter=,') | trim }} é
`,
};

test.each([
  ['clean', (text) => text],
  ['with a mark and CRLF', (text) => `\ufeff${windows(text)}`],
  ['with two marks', (text) => `\ufeff\ufeff${text}`],
  ['with CR alone', (text) => text.replaceAll('\n', '\r')],
  ['as UTF-16 with a mark', (text) => Buffer.from(`\ufeff${windows(text)}`, 'utf16le')],
  ['as UTF-16 without one', (text) => Buffer.from(text, 'utf16le')],
  ['as big-endian UTF-16 without one', (text) => Buffer.from(windows(text), 'utf16le').swap16()],
  [
    'with stray spaces and lines',
    (text, name) => (name.endsWith('.j2') ? text : `\n${text.replaceAll('\n', ' \t\n')}\n`),
  ],
])('a project saved %s gives the same files', async (_, save) => {
  const cwd = scratch(Object.fromEntries(Object.entries(PROJECT).map(([name, text]) => [name, save(text, name)])));
  const extra = ['@extra.yml', `pair=1.90 content_receipts_dir=${cwd}/receipts`, '{"braces_version": 1.100}'].flatMap(
    (each) => ['-e', each],
  );
  expect(await slipway(['run', 'play.yml', ...extra], { cwd })).toMatchObject({ code: 0, stderr: '' });
  expect(readFileSync(join(cwd, 'out/report-1.40'), 'utf8')).toBe(
    '1.10 1.20 1.30 1.40 1.50 1.60 1.70 1.80 1.90 1.100\nJosé two words 7 cell é\n',
  );
  expect(readFileSync(join(cwd, 'out/secret'), 'utf8')).toBe('copied');
});

test.each([
  [['--list'], '"version": 1.30'],
  [['--list', '--yaml'], 'version: 1.30'],
  [['--graph', '--vars'], '{version = 1.30}'],
])('inventory %j shows a version as written', async (args, shown) => {
  const { stdout } = await slipway(['inventory', '-i', 'hosts', ...args], {
    cwd: scratch({ hosts: 'n1 version=1.30' }),
  });
  expect(stdout).toContain(shown);
});

test('so does debug', async () => {
  const { stdout } = await localProject('  - debug: var=version', { 'group_vars/all.yml': 'version: 1.30' }).run();
  expect(stdout).toContain('"version": "1.30"');
});

test("a fault in one host's variables stops the run before any host starts, unless that host is left out", async () => {
  const files = { hosts: 'n[1:2] ansible_connection=local', 'host_vars/n2.yml': 'a: 1\nb: “2”' };
  const { run } = localProject('  - ping:', files);
  expect(await run()).toEqual({ code: 4, stdout: '', stderr: expect.stringMatching(/curly quote.*\n.*n2.yml:2/) });
  expect((await run('--limit', 'n1')).code).toBe(0);
});

test('a fault in variables that only the run meets is told, and not hidden as if by no_log', async () => {
  const play = `- { hosts: "{{ 'all' }}", gather_facts: false, tasks: [ping: {}] }`;
  const { stdout } = await localProject('', { 'play.yml': play, 'group_vars/all.yml': 'a: 1\nb: “2”' }).run();
  expect(stdout).toMatch(/curly quote.*\n.*all.yml:2/);
});

describe('a password file with a mark', () => {
  const password = '\ufeffsésame';
  const vault = (cwd: string, ...args: string[]) =>
    slipway(['vault', ...args, '--vault-password-file', 'password'], { cwd });

  test('opens what Ansible encrypted with it', async () => {
    expect((await vault(scratch({ password, a: sealed('text', password) }), 'view', 'a')).stdout).toBe('text');
  });

  test('encrypts nothing', async () => {
    const cwd = scratch({ password, a: 'text' });
    expect((await vault(cwd, 'encrypt', 'a')).stderr).toContain('byte-order mark');
    expect(readFileSync(join(cwd, 'a'), 'utf8')).toBe('text');
  });
});
