import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seal } from '../../src/base/vault/envelope.ts';
import { slipway } from '../support/cli.ts';
import { play } from '../support/play.ts';
import { scratch } from '../support/scratch.ts';

/** Made by ansible-vault: inline.yml with prod@other-door, the others with open-sesame. */
const fixture = (name: string) => readFileSync(join(import.meta.dirname, 'fixtures/vault', name), 'utf8');
const sealed = (plain: string | Buffer) => seal(Buffer.from(plain), Buffer.from('open-sesame'), 'default');
const PASSWORDS = { pw: 'open-sesame\n', pw2: 'other-door\n' };
const settings = { vaultPasswordFile: 'pw', vaultIdentityList: ['prod@pw2'] };
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

test('every kind of input may be encrypted, and no event shows what it holds', async () => {
  const packed = scratch({ member: 'packed secret' });
  const { dir, events, said, failures } = await play(
    `
- hosts: all
  tasks:
    - include_tasks: tasks.yml
    - include_vars: more.yml
    - copy: { content: "{{ db_password }} {{ inline }} {{ from_hosts }} {{ extra }} {{ more }}", dest: "{{ dir }}/1" }
    - copy: { src: text, dest: "{{ dir }}/2" }
    - template: { src: text, dest: "{{ dir }}/3" }
    - copy: { content: "{{ lookup('file', 'text') }}", dest: "{{ dir }}/4" }
    - copy: { src: text, dest: "{{ dir }}/5", decrypt: false }
    - unarchive: { src: a.tar, dest: "{{ dir }}" }
    - content: { manifest: [{ tag: file, name: text, path: "{{ dir }}/6" }] }
      vars: { content_receipts_dir: "{{ dir }}/receipts" }
    - script: run.sh {{ dir }}/7
    - command: echo {{ nested.list[0] | b64encode }} {{ inline }}
    - debug: msg="pin={{ pin }}, not 142 or 1.42.0"`,
    {
      settings,
      options: { diff: true },
      extraVars: ['@extra.yml'],
      files: {
        ...PASSWORDS,
        hosts: sealed('a from_hosts=ini-secret'),
        'group_vars/all/vault.yml': fixture('vars.yml'),
        'host_vars/a.yml': fixture('inline.yml'),
        'extra.yml': sealed('extra: extra-secret'),
        'more.yml': sealed('more: more-secret'),
        'tasks.yml': sealed('- debug: msg=included'),
        'a.tar': sealed(execFileSync('tar', ['-cf', '-', '-C', packed, 'member'])),
        'run.sh': sealed('#!/bin/sh\necho ran >"$1"\n'),
        text: fixture('text'),
      },
    },
  );
  expect(failures).toEqual([]);
  expect(['1', '2', '3', '4', '5', 'member', '6/text'].map((name) => read(dir, name))).toEqual([
    'hunter2-from-file inline-s3cret ini-secret extra-secret more-secret',
    'first secret line\nsecond {{ 1 + 1 }}\n',
    'first secret line\nsecond 2\n',
    'first secret line\nsecond {{ 1 + 1 }}',
    fixture('text'),
    'packed secret',
    'first secret line\nsecond {{ 1 + 1 }}\n',
  ]);
  expect(read(dir, '7')).toBe('ran\n');
  expect(said).toEqual(['a: included', 'a: pin=********, not 142 or 1.42.0']);
  expect(JSON.stringify(events)).not.toMatch(/hunter2|s3cret|-secret|secret line|ZGVlcC1zZWNyZXQ/);
});

test('the diff that changes a secret does not show the old one', async () => {
  const { events } = await play(
    '[{ hosts: all, tasks: [copy: { content: "x {{ inline }}", dest: "{{ dir }}/conf" }] }]',
    { settings, options: { diff: true }, files: { ...PASSWORDS, 'host_vars/a': fixture('inline.yml'), conf: 'x old' } },
  );
  const effects = events.flatMap((event) => event.effects ?? []);
  expect(effects).toMatchObject([{ content: 'hidden', diff: undefined }]);
});

test.each([
  [{}, 'no vault password was given'],
  [{ vaultPasswordFile: 'pw' }, 'no vault password that was given opens it'],
  [{ vaultIdentityList: ['dev@pw2'], vaultIdMatch: true }, 'no vault password that was given opens it'],
])('with %j, only the task that reads a !vault value fails', async (settings, message) => {
  const { said, failures, dir } = await play('[{ hosts: all, tasks: [debug: msg=fine, debug: var=inline] }]', {
    settings,
    files: { ...PASSWORDS, 'host_vars/a': `other: 1\n${fixture('inline.yml')}` },
  });
  expect(said).toEqual(['a: fine']);
  expect(failures).toMatchObject([
    { message: expect.stringContaining(message), origin: { file: join(dir, 'host_vars/a'), line: 2 } },
  ]);
});

test('encrypt, edit, rekey, view and decrypt leave no other file behind', async () => {
  const cwd = scratch({ ...PASSWORDS, f: 'a: 1\n', program: '#!/bin/sh\necho other-door\n' });
  chmodSync(join(cwd, 'program'), 0o755);
  const env = { EDITOR: 'echo b: 2 >>', TMPDIR: cwd, ANSIBLE_VAULT_PASSWORD_FILE: 'pw' };
  const vault = (line: string) => slipway(['vault', ...line.split(' ')], { cwd, env });
  await vault('encrypt f');
  expect((await vault('encrypt f')).stderr).toContain('already encrypted');
  await vault('edit f');
  await vault('rekey f --new-vault-id prod@pw2');
  expect(read(cwd, 'f')).toMatch(/^\$ANSIBLE_VAULT;1.2;AES256;prod\n/);
  expect(await vault('view f')).toMatchObject({ code: 4, stdout: '', stderr: expect.stringContaining('f:1') });
  await vault('decrypt f --vault-password-file program');
  expect(read(cwd, 'f')).toBe('a: 1\nb: 2\n');
  expect(statSync(join(cwd, 'f')).mode & 0o777).toBe(0o600);
  expect(readdirSync(cwd).sort()).toEqual(['f', 'program', 'pw', 'pw2']);
}, 30_000);

test('what encrypt_string prints is a variable, and inventory shows no secret', async () => {
  const cwd = scratch({ ...PASSWORDS, 'group_vars/all.yml': fixture('vars.yml') });
  const run = (line: string) => slipway([...line.split(' '), '--vault-id', 'pw'], { cwd });
  writeFileSync(join(cwd, 'v.yml'), (await run('vault encrypt_string abcdefg -n word')).stdout);
  const [used, listed] = await Promise.all([
    run('exec localhost -m debug -a msg={{word|length}} -e @v.yml -o'),
    run('inventory -i a, --host a'),
  ]);
  expect(used.stdout).toBe('localhost | SUCCESS => {"msg": 7}\n');
  expect(JSON.parse(listed.stdout)).toEqual({
    db_password: '********',
    pin: '********',
    nested: { list: ['********'] },
  });
}, 30_000);
