import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from '../../support/scratch.ts';
import { lab } from './lab.ts';

/** For `describe.each`: the variables that choose each SSH client. */
export const CLIENTS = [
  { client: 'ssh2', chosen: {} },
  { client: 'OpenSSH', chosen: { ansible_ssh_executable: 'ssh' } },
];

/** The lab's own login, away from this machine's SSH settings. Options in `args` come first, and so win. */
export const labLogin = (args = '') => ({
  ansible_user: 'ops',
  ansible_private_key_file: lab.paths.key,
  ansible_ssh_common_args: `${args} -F none -o UserKnownHostsFile=${lab.paths.knownHosts}`,
});

/** Runs tasks on the hosts of an inventory, given as the text of an INI file and the variables of all hosts. */
export async function play(hosts: string, variables: object, tasks: object[], { files = {}, env = {} } = {}) {
  const cwd = scratch({
    hosts,
    'group_vars/all.json': JSON.stringify(variables),
    'play.yml': JSON.stringify([{ hosts: 'all', gather_facts: false, tasks }]),
    ...files,
  });
  const args = ['run', join(cwd, 'play.yml'), '-i', join(cwd, 'hosts'), '-v'];
  const { code, stdout, stderr } = await lab.slipway(args, { cwd, env: { SSH_AUTH_SOCK: '', ...env } });
  return { code, said: stdout + stderr, cwd };
}

export async function played(...args: Parameters<typeof play>) {
  const result = await play(...args);
  expect(result.code, result.said).toBe(0);
  return result;
}
