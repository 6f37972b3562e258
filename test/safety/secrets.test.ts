import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sh } from '../../src/base/shell-words.ts';
import { Secrets } from '../../src/engine/secrets.ts';
import { repr } from '../../src/template/python/str.ts';
import { awkward, holdsFor } from '../support/awkward.ts';
import { slipway } from '../support/cli.ts';
import { httpServer } from '../support/http-server.ts';
import { keyPair } from '../support/key-pair.ts';
import { localProject } from '../support/local-project.ts';
import { play } from '../support/play.ts';

const { key } = keyPair('node');

test('a secret is masked however it is quoted', () =>
  holdsFor(awkward, 200, (middle) => {
    const secret = `hunter${middle}2`;
    const secrets = new Secrets();
    secrets.add(secret);
    const forms = [secret, sh`${secret}`, JSON.stringify(secret), repr(secret), encodeURIComponent(secret)];
    expect(secrets.maskText(forms.join(' '))).not.toContain('hunter');
    expect(secrets.maskText(Buffer.from(secret).toString('base64'))).toBe('********');
  }));

test.each([
  ['a warning under no_log', '{ find: { paths: "{{ dir }}/{{ word }}" }, no_log: true }'],
  [
    "a download's address",
    '{ set_fact: { part: "{{ word }}" }, no_log: true }, { content: { manifest: [{ url: "{{ url }}/{{ part }}", path: "{{ dir }}/a", tag: install }] } }',
  ],
  [
    "a download's address under no_log",
    '{ content: { manifest: [{ url: "{{ url }}/{{ word }}", path: "{{ dir }}/a", tag: install }] }, no_log: true }',
  ],
  ['a token in a query', '{ uri: { url: "{{ url }}/a?private_token={{ word }}&page=2" } }'],
  ['an Authorization header', `{ command: "echo 'Authorization: Bearer {{ word }}'" }`],
  ["a password among a host's variables", '{ debug: { msg: "{{ hostvars.a.ansible_become_password }}" } }'],
  [
    'the password of a git address',
    "{ git: { repo: \"{{ url | replace('//', '//me:' ~ word ~ '@') }}\", dest: \"{{ dir }}/r\" }, ignore_errors: true }, { debug: { var: word } }",
  ],
])('%s is in no event', async (_, tasks) => {
  const { url } = await httpServer({ '/a': 'a', '/hunter22': 'a' });
  const variables = { url, word: 'hunter22', content_receipts_dir: '{{ dir }}/receipts' };
  const { events, status } = await play(`[{ hosts: all, environment: { no_proxy: '*' }, tasks: [${tasks}] }]`, {
    extraVars: [JSON.stringify(variables), 'ansible_become_password=hunter23'],
  });
  expect(status).toBe('ok');
  expect(JSON.stringify(events)).toMatch(/\*{8}|no_log/);
  expect(JSON.stringify(events)).not.toContain('hunter2');
});

const TASKS = `
    - { name: "With {{ ansible_become_password }}", command: "echo {{ ansible_become_password | quote }}", become: true, become_user: "{{ lookup('pipe', 'id -un') }}" }
    - { slurp: { src: key }, register: slurped }
    - copy: { dest: copied, content: "{{ slurped.content | b64decode }}", mode: "0600" }
    - copy: { dest: settings, content: "password: hunter22\\nproxy: http://me:hunter22@proxy.example" }
    - debug: { msg: "kubeadm join --token abcdef.hunter22hunter22 --certificate-key hunter22hunter22" }
    - { command: { argv: ["false", "{{ ansible_become_password }}"] }, ignore_errors: true }
    - { fail: { msg: hunter22 }, no_log: true }
`;

test.each([[[]], [['-vvvv']]])('no secret is in any output of a plan or a run, with %j', async (flags) => {
  const { cwd, plan, run } = localProject(TASKS, {
    key,
    'ansible.cfg': '[defaults]\ninventory = hosts\nlog_path = log\n',
    'group_vars/all.yml': `ansible_become_password: "it's \\"hunter22\\""`,
  });
  const plans = await Promise.all(
    [[], ['--json', '--out', 'plan'], ['--markdown']].map((how) => plan(...flags, ...how)),
  );
  const ran = await run(...flags, '--diff', '--events', 'events', '--junit', 'junit');
  const files = ['plan', 'events', 'junit', 'log'].map((name) => `${cwd}/${name}`);
  const outputs = [...plans, ran].map(({ stdout, stderr }) => stdout + stderr);
  for (const text of [...outputs, ...files.map((file) => readFileSync(file, 'utf8'))]) {
    expect(text).toContain('hides why');
    for (const secret of ['hunter22', key.split('\n')[1], btoa(key).slice(60, 100)]) expect(text).not.toContain(secret);
  }
  expect(files.map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600, 0o600, 0o600]);
});

test('nor in an error that ends the run', async () => {
  const { cwd } = localProject(
    `    - { set_fact: { hidden: "{{ word }}" }, no_log: true }
- { hosts: all, order: "{{ hostvars.n1.hidden }}" }`,
  );
  const { stdout, stderr } = await slipway(['run', 'play.yml', '-e', 'word=hunter22', '--junit', 'junit'], { cwd });
  expect(stderr).toContain('********');
  expect(stdout + stderr + readFileSync(`${cwd}/junit`)).not.toContain('hunter22');
});
