import { expect } from 'vitest';
import { lab } from './lab.ts';
import { kubectl, recapOf } from './nodes.ts';

/** Runs `slipway run` on the lab, expects it to succeed, and gives its output and each host's recap. */
export async function apply(...args: string[]) {
  const { code, stdout, stderr } = await lab.slipway(['run', ...args]);
  expect(code, stdout + stderr).toBe(0);
  return { stdout, recap: recapOf(stdout) };
}

export const changesIn = (recap) => Object.values(recap).map(({ changed }) => changed);

/** Starts a pod that serves its own name over HTTP, and gives its address. */
export async function startPod(name: string, node: string, controlPlane = 'node1') {
  const ask = (args) => kubectl(args, controlPlane);
  const spec = JSON.stringify({ spec: { nodeName: node, terminationGracePeriodSeconds: 0 } });
  const serve = `sh -c 'echo ${name} >/tmp/index.html && exec httpd -f -p 80 -h /tmp'`;
  await expect.poll(() => ask('get serviceaccounts --output name'), { timeout: 60_000 }).toContain('default');
  await ask(`run ${name} --image busybox --overrides '${spec}' --command -- ${serve}`);
  await ask(`wait pod/${name} --for condition=Ready --timeout 120s`);
  return ask(`get pod ${name} --output jsonpath={.status.podIP}`);
}

export const fetchFrom = (pod: string, address: string, controlPlane = 'node1') =>
  kubectl(`exec ${pod} -- timeout 3 wget -qO- http://${address}/`, controlPlane).catch(String);

/** What changes when a service or a container restarts: its process. */
export async function processesOn(node: string) {
  const units = await lab.sh(
    node,
    'for unit in containerd kubelet; do systemctl show --property MainPID --value $unit; done',
  );
  const [containerd, kubelet] = units.split('\n');
  return { containerd, kubelet, containers: await lab.sh(node, 'ctr --namespace k8s.io tasks ls | sort') };
}

export async function planOf(args: string[], options = {}) {
  const { code, stdout } = await lab.slipway(['plan', '--json', '--detailed-exitcode', ...args], options);
  return { code, ...JSON.parse(stdout) };
}

/** A node's files, units and network settings. What logging in changes by itself is left out. */
export function stateOf(node: string) {
  const ignored = ['/run', '/var/log', '/var/lib/sudo', '/var/lib/systemd']
    .map((path) => `-path ${path} -prune -o`)
    .join(' ');
  return lab.sh(
    node,
    `find / -xdev ${ignored} -printf '%p %y %m %u %s %C@\\n' | sort
    systemctl list-unit-files --no-legend --type service,target
    systemctl list-units --no-legend --plain --type service --state running
    grep -rs . /proc/sys/net/ipv4/ip_forward /proc/sys/net/bridge`,
  );
}
