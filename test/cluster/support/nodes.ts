import { lab } from './lab.ts';

// What the cluster tests share with the benchmark, which runs outside vitest.

export function recapOf(stdout: string) {
  const lines = [...stdout.matchAll(/^(\S+) +: (ok=.*)$/gm)];
  const counts = (text) =>
    Object.fromEntries([...text.matchAll(/(\w+)=(\d+)/g)].map(([, name, count]) => [name, Number(count)]));
  return Object.fromEntries(lines.map(([, host, text]) => [host, counts(text)]));
}

export const kubectl = (args: string, node = 'node1') =>
  lab.sh(node, `kubectl --kubeconfig /etc/kubernetes/admin.conf ${args}`);

export async function readyNodes(node = 'node1') {
  return [...(await kubectl('get nodes --no-headers', node)).matchAll(/^(\S+) +Ready /gm)].map(([, name]) => name);
}

/** Each host's ok, changed and skipped. */
export const countsIn = (stdout: string) =>
  Object.values(recapOf(stdout)).map(({ ok, changed, skipped }) => `${ok} ${changed} ${skipped}`);
