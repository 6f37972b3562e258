import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../base/paths.ts';
import type { Layout } from './layout.ts';
import type { LabNode } from './network.ts';

export function writeInventory({ inventory, key, knownHosts }: Layout, nodes: readonly LabNode[]): void {
  const [master, ...workers] = nodes.map(({ name, address }) => `${name} ansible_host=${address}\n`);
  const hosts = `[masters]
${master}
[workers]
${workers.join('')}
[all:vars]
ansible_user=ops
ansible_ssh_private_key_file=${key}
ansible_ssh_common_args='-o UserKnownHostsFile=${knownHosts}'
`;
  mkdirSync(inventory, { recursive: true });
  writeFileSync(join(inventory, 'hosts'), hosts);
  const link = join(inventory, 'group_vars');
  rmSync(link, { force: true });
  symlinkSync(packagePath('inventory', 'lab', 'group_vars'), link);
}
