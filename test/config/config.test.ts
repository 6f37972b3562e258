import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/config.ts';
import { scratch } from '../support/scratch.ts';

function load(text, env = {}) {
  const cwd = scratch({ 'etc/ansible.cfg': text });
  const config = loadConfig({ cwd, env: { HOME: '/home/me', ANSIBLE_CONFIG: 'etc', ...env } });
  return JSON.parse(JSON.stringify(config).replaceAll(cwd, '.'));
}

test.each([
  ['', { forks: 50, hostKeyChecking: true, timeoutSeconds: 10, transport: 'ssh', becomeUser: 'root', sshArgs: '' }],
  ['Forks: 7 ; why', { forks: 7 }],
  ['  forks = 7\n  timeout = 3', { forks: 7, timeoutSeconds: 3 }],
  ['remote_user = "ops"', { remoteUser: 'ops' }],
  ['remote_user = a;b#c', { remoteUser: 'a;b#c' }],
  ['inventory = a, ../b,\n  ~/c', { inventory: ['./etc/a', './b', '/home/me/c'] }],
  ['roles_path = roles:$HOME/r:{{CWD}}/s', { rolesPath: ['./etc/roles', '/home/me/r', './s'] }],
  ['host_key_checking = no', { hostKeyChecking: false }],
  ['timeout = 1\n[ssh_connection]\ntimeout = 2', { timeoutSeconds: 2 }],
  ['[ssh_connection]\nssh_args = -o ControlPath=%h-%%r', { sshArgs: '-o ControlPath=%h-%%r' }],
  ['[ssh_connection]\nssh_args = "-a" "b"', { sshArgs: '"-a" "b"' }],
  ['[DEFAULT]\nforks = 3', { forks: 3 }],
  ['strategy = mitogen_free\ntransport = smart', { strategy: 'free', transport: 'ssh' }],
  ['[privilege_escalation]\nbecome = True\n[tags]\nskip = a, b', { become: true, tagsSkip: ['a', 'b'] }],
  ['nocows = 1\nfact_caching = memory\njinja2_native = no\n[colors]\nok = blue', {}],
])('reads %j', (text, expected) => {
  expect(load(`[defaults]\n${text}`)).toMatchObject({ ...expected, warnings: [] });
});

test('variables win, and their paths start from the current folder', () => {
  const config = load('[defaults]\nforks = 2\ninventory = a', { ANSIBLE_FORKS: '3', ANSIBLE_INVENTORY: 'b' });
  expect(config).toMatchObject({ forks: 3, inventory: ['./b'] });
  expect(() => load('', { ANSIBLE_FORKS: 'many' })).toThrow('ANSIBLE_FORKS must be a whole number');
  expect(load('', { ANSIBLE_NO_LOG: '1' }).warnings).toEqual([{ message: expect.stringContaining('ANSIBLE_NO_LOG') }]);
});

test.each([
  ['become = True', 'It belongs in [privilege_escalation].'],
  ['ansible_host_key_checking = False', "Did you mean 'host_key_checking'?"],
  ['result_format = yaml', "Did you mean 'callback_result_format'?"],
  ['inventory = hosts # ours', 'part of the value of inventory'],
  ['fork = 3', "Did you mean 'forks'?"],
  ['fact_caching = jsonfile', 'does not support fact_caching'],
])('warns of %j', (line, words) => {
  expect(load(`[defaults]\n${line}`).warnings).toEqual([
    { message: expect.stringContaining(words), origin: { file: './etc/ansible.cfg', line: 2 } },
  ]);
});

test.each([
  ['forks = 1', 1, 'outside any section'],
  ['[defaults]\nforks', 2, 'neither'],
  ['[defaults]\nforks = 0', 2, '1 or more'],
  ['[defaults]\nforks = 1\nforks = 2', 3, 'set twice'],
  ['[defaults]\nforks = 1\n timeout = 2', 2, 'runs on'],
  ['[defaults]\ninventory = hosts\n forks = 2', 2, 'runs on'],
  ['[defaults]\nhost_key_checking = True # safe', 2, 'true or false'],
  ['[defaults]\ngathering = clever', 2, 'one of implicit'],
  ['[inventory]\nignore_patterns = *.bak', 2, 'regular expression'],
])('refuses %j', (text, line, words) => {
  expect(() => load(text)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(words), origin: expect.objectContaining({ line }) }),
  );
});

test('looks in ANSIBLE_CONFIG, then the current folder unless anyone can write there, then home', () => {
  const cwd = scratch({ 'named.cfg': '', 'ansible.cfg': '', 'home/.ansible.cfg': '' });
  const find = (env) => loadConfig({ cwd, env: { HOME: join(cwd, 'home'), ...env } });
  expect(find({ ANSIBLE_CONFIG: 'named.cfg' }).file).toBe(join(cwd, 'named.cfg'));
  expect(find({ ANSIBLE_CONFIG: 'gone.cfg' })).toMatchObject({ file: join(cwd, 'ansible.cfg'), warnings: [{}] });
  chmodSync(cwd, 0o777);
  expect(find({})).toMatchObject({ file: join(cwd, 'home/.ansible.cfg'), warnings: [{}] });
});
