import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../../src/base/paths.ts';
import { staleSteps } from '../../../src/lab/build.ts';
import { GATEWAY } from '../../../src/lab/network.ts';
import { lab } from './lab.ts';
import type { Rig } from './rig.ts';

export const [OLDER, NEWER] = ['1.33.4', '1.34.3'];

const stale = () => staleSteps(lab.paths, ['current']);
export const lacksMicromamba = stale().has('conda') && spawnSync('micromamba', ['--version']).status !== 0;

const PUBLISH = `cmp -s "$1.key" "$2/current.key" && exit
  cp -r "$1/mirror/." "$2" && cp -r "$1/registry/." "$3" && cp "$1.key" "$2/current.key"`;

/** Adds the step `current` to the running lab's mirror and registry, once. */
export async function publishCurrent() {
  // A rig may be booting its nodes.
  if (stale().size > 0) await vi.waitFor(() => lab.build('current'), { timeout: 600_000, interval: 5000 });
  const { current, mirror, registry } = lab.paths;
  await promisify(execFile)('flock', [current, 'sh', '-c', PUBLISH, 'sh', current, mirror, registry]);
}

/** CoreDNS does not start on a node that has no resolver, though that need not answer. */
export async function bootWithResolver(rig: Rig, count: number) {
  const nodes = await rig.boot(count);
  await Promise.all(nodes.map((node) => lab.sh(node, `echo nameserver ${GATEWAY} >/etc/resolv.conf`)));
  return nodes;
}

/** The variables for a cluster of these releases. */
export function currentVariables(kubernetes: string, { kubelet = {}, cluster = {} } = {}) {
  const read = (file) => parse(readFileSync(file, 'utf8'));
  return {
    ...read(join(lab.paths.current, 'versions.yml')),
    kubernetes_version: kubernetes,
    cluster_wait_seconds: 120,
    kubeadm_skip_phases: [],
    kubelet_config: { ...read(packagePath('inventory/lab/group_vars/all.yml')).kubelet_config, ...kubelet },
    // Debian has no etcd 3.6, which 1.34 would ask for.
    kubeadm_cluster_config: { etcd: { local: { imageTag: '3.5.21-0' } }, ...cluster },
  };
}

/** What explains a failure. */
export async function printTrouble(nodes: string[]) {
  const script = `set +e; kubectl --kubeconfig /etc/kubernetes/admin.conf --request-timeout 5s get nodes,pods -A -o wide 2>&1
    journalctl --unit kubelet --unit containerd --output cat | grep -E '^[EF][0-9]|level=(error|fatal)' | tail -n 15
    tail -n 4 /var/log/pods/*/*/*.log 2>&1; true`;
  for (const node of nodes) console.log(node, (await lab.sh(node, script).catch(String)).replace(/(.{400}).+/g, '$1'));
}
