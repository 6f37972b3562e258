import { expect, onTestFailed } from 'vitest';
import { WITH_ETCDCTL } from '../../../src/modules/kubernetes/etcd/etcdctl.ts';
import { lab } from './lab.ts';

export const PATIENTLY = { timeout: 90_000, interval: 1000 };

export const etcdctl = (node: string, args: string) => lab.sh(node, `${WITH_ETCDCTL}\netcdctl ${args} 2>&1`);

/** Expects etcd to have just these members, all healthy. */
export async function expectEtcdOf(...nodes: string[]) {
  const members = [...(await etcdctl(nodes[0], 'member list')).matchAll(/^\w+, \w+, (\w*),/gm)];
  expect(members.map(([, name]) => name).sort()).toEqual(nodes.toSorted());
  expect((await etcdctl(nodes[0], 'endpoint health --cluster')).match(/is healthy/g)).toHaveLength(nodes.length);
}

export async function holdersOf(address: string, nodes: string[]) {
  const listings = await Promise.all(nodes.map((node) => lab.sh(node, 'ip -brief -4 address')));
  return nodes.filter((_, index) => listings[index].includes(` ${address}/`));
}

export async function expectNoChanges(rig) {
  const { status, tasks, failures } = await rig.plan('site');
  expect({ status, tasks, failures }).toEqual({ status: 'unchanged', tasks: [], failures: [] });
}

export function showLogsOnFailure(nodes: string[]) {
  const script = `ip -brief -4 address; journalctl --no-pager -n 25 -u haproxy -u keepalived
    journalctl --no-pager -n 5 -u kubelet | cut -c-200; tail -qn 4 /var/log/pods/*etcd*/*/*.log | cut -c-300`;
  onTestFailed(async () => {
    for (const node of nodes) console.log(node, await lab.sh(node, script).catch(String));
  });
}
