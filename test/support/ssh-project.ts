import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { serve } from '../transport/ssh/support.ts';
import { slipway } from './cli.ts';
import { scratch } from './scratch.ts';

/**
 * A project of one play, whose hosts are SSH servers on loopback, and the built program to run in it.
 * @param hosts Each host's name and the options of its server. Relative paths on a host start in its server's `home`.
 */
export async function sshProject(play, { hosts = { n1: {} }, files = {} } = {}) {
  const named = Object.entries(hosts).map(async ([name, options]) => [name, await serve(options)]);
  const servers = Object.fromEntries(await Promise.all(named));
  const access = Object.entries(servers).map(([name, server]) => [
    name,
    {
      ansible_host: '127.0.0.1',
      ansible_port: server.port,
      ansible_user: server.user,
      ansible_private_key_file: server.privateKeyFile,
      ansible_ssh_common_args: `-F none -o UserKnownHostsFile=${server.knownHostsFile}`,
      home: server.home,
      lock_directory: server.home,
      content_receipts_dir: join(server.home, 'receipts'),
    },
  ]);
  const cwd = scratch({
    'ansible.cfg': '[defaults]\ninventory = hosts.json\n',
    'hosts.json': JSON.stringify({ all: { hosts: Object.fromEntries(access) } }),
    'play.yml': JSON.stringify([{ hosts: 'all', gather_facts: false, ...play }], null, 2),
    ...files,
  });
  const start = (args: string[], options = {}) => {
    const running = slipway(args, { cwd, ...options });
    onTestFinished(() => void running.child.kill('SIGKILL'));
    return running;
  };
  return {
    cwd,
    servers,
    start,
    run: (...args: string[]) => start(['run', 'play.yml', ...args]),
    on: (host: string, path = '') => join(servers[host].home, path),
    read: (host: string, path: string) => readFileSync(join(servers[host].home, path), 'utf8'),
  };
}
