import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { changesIn } from '../support/cluster.ts';
import { lab } from '../support/lab.ts';
import { NEXT_RUNTIME, publishNextRuntime } from '../support/next-runtime.ts';
import { Rig } from '../support/rig.ts';

const rig = new Rig();
const backups = join(rig.inventory, 'backups');
const SETTINGS = {
  cluster_wait_seconds: 180,
  backup_dir: backups,
  kubeadm_cluster_config: { apiServer: { extraArgs: { 'event-ttl': '2h' } } },
};
const NEXT = { ...SETTINGS, ...NEXT_RUNTIME, kubernetes_version: '1.20.3' };
const WAIT = { timeout: 120_000, interval: 2000 };
let master: string;
let first: string;
let second: string;

const labels = { app: 'web' };
const web = {
  name: 'web',
  image: 'busybox',
  command: ['sh', '-c', 'echo ok >/tmp/index.html && exec httpd -f -p 80 -h /tmp'],
  readinessProbe: { httpGet: { port: 80 }, periodSeconds: 2, timeoutSeconds: 5 },
};
const object = (apiVersion, kind, spec) => ({ apiVersion, kind, metadata: { name: 'web' }, spec });
// httpd ignores SIGTERM, so it serves through its grace period, while kube-proxy takes it out of the Service.
const WORKLOAD = [
  object('apps/v1', 'Deployment', {
    replicas: 2,
    selector: { matchLabels: labels },
    template: { metadata: { labels }, spec: { terminationGracePeriodSeconds: 8, containers: [web] } },
  }),
  object('policy/v1beta1', 'PodDisruptionBudget', { minAvailable: 1, selector: { matchLabels: labels } }),
  object('v1', 'Service', { clusterIP: '10.96.0.80', selector: labels, ports: [{ port: 80 }] }),
];
const REQUEST = 'curl -sSm 5 http://10.96.0.80/';

async function nodes(fields = '{.status.nodeInfo.kubeletVersion} {.spec.unschedulable}') {
  const ask = (node) => rig.kubectl(`get node ${node} --output 'jsonpath=${fields}'`);
  return (await Promise.all([master, first, second].map(ask))).map((said) => said.trim());
}

const programsOf = (node) => lab.sh(node, 'stat -c "%n %i" /usr/local/bin/* /usr/local/sbin/runc');

async function refusal(...args: string[]) {
  const { code, stdout, stderr } = await rig.slipway(['run', ...args]);
  expect(code, stdout + stderr).toBe(2);
  expect(stdout).not.toMatch(/changed=[1-9]/);
  return stdout + stderr;
}

let runcDigest: string;

beforeAll(async () => {
  [master, first, second] = await rig.boot(3);
  rig.regroup({ masters: [master], workers: [first, second] });
  rig.set(SETTINGS);
  await rig.apply('site');
  await rig.kubectl(`apply -f - <<'END'\n${WORKLOAD.map((each) => JSON.stringify(each)).join('\n')}\nEND`);
  runcDigest = publishNextRuntime();
  await rig.kubectl('rollout status deployment/web --timeout 120s');
  await rig.kubectl('--namespace kube-system wait pods --all --for condition=Ready --timeout 120s');
  await vi.waitFor(async () => expect(await lab.sh(master, REQUEST)).toBe('ok\n'), WAIT);
  await lab.sh(master, `systemd-run sh -c 'while sleep 0.3; do ${REQUEST} || date; done >/run/requests 2>&1'`);
});
afterAll(() => rig.close());

test('what must not be done is refused, with nothing changed', async () => {
  rig.set(NEXT);
  const [site, alone, skip, down, ahead] = await Promise.all([
    refusal('site'),
    refusal('kubernetes', '--limit', first),
    refusal('upgrade', '-e', 'kubernetes_version=1.22.0'),
    refusal('upgrade', '-e', 'kubernetes_version=1.20.1'),
    refusal('upgrade', '--limit', 'workers'),
  ]);
  expect(site).toContain('Run `slipway run upgrade`');
  expect(alone).toContain(`${first}: it runs Kubernetes 1.20.2`);
  expect(skip).toContain('would skip a minor version');
  expect(down).toContain('would be a downgrade');
  expect(ahead).toContain(`would be newer than the API server of ${master}`);
});

test('the plan has the order, the commands and the files', async () => {
  const before = await programsOf(master);
  const { tasks, failures } = await rig.plan('upgrade');
  expect(failures).toEqual([]);
  const effects = tasks.flatMap(({ changes }) => changes).map(({ summary, path }) => summary ?? path);
  expect(effects.filter((each) => /^kubeadm upgrade|^(drain|uncordon)/.test(each)).join('\n')).toMatch(
    new RegExp(`^kubeadm upgrade apply v1.20.3 .*\ndrain ${master}\nuncordon ${master}\nkubeadm upgrade node`),
  );
  expect(effects).toEqual(
    expect.arrayContaining([`drain ${second}`, '/usr/local/bin/kubelet', '/usr/local/sbin/runc']),
  );
  expect(effects.join('\n')).not.toContain('kubeadm join');
  expect(await programsOf(master)).toBe(before);
});

test('a run stops at a node that does not come back, and leaves the next alone', async () => {
  const before = await programsOf(second);
  await lab.sh(
    first,
    `printf '[Service]\\nRestartSec=1\\n' >/etc/systemd/system/kubelet.service.d/fast.conf
    echo KUBELET_EXTRA_ARGS=--no-such-flag >/etc/default/kubelet`,
  );
  const { code, stdout, stderr } = await rig.slipway(['run', 'upgrade']);
  expect(stdout + stderr).toContain(`The upgrade did not bring back ${first}`);
  expect(code).toBe(2);
  expect(await nodes()).toEqual(['v1.20.3', 'v1.20.2 true', 'v1.20.2']);
  expect(await programsOf(second)).toBe(before);
  const site = await refusal('site');
  expect(site).toContain(`${first}: its upgrade has not ended`);
  expect(site).toContain(`${second}: it runs Kubernetes 1.20.2`);
});

test("the next run does what is left, and keeps the user's cordon", async () => {
  await lab.sh(first, 'rm /etc/default/kubelet');
  await rig.kubectl(`cordon ${second}`);
  const { stdout } = await rig.apply('upgrade');
  expect(await nodes(), stdout).toEqual(['v1.20.3', 'v1.20.3', 'v1.20.3 true']);
  expect(readdirSync(backups)).toHaveLength(1);
});

test('the Service answered every request', async () => {
  const answers = (await lab.sh(master, 'cat /run/requests')).trim().split('\n');
  expect(answers.length).toBeGreaterThan(100);
  expect(answers.filter((line) => line !== 'ok')).toEqual([]);
});

test('all is on the new versions, with its settings', async () => {
  const images = () => rig.kubectl('--namespace kube-system get pods --output jsonpath={..containers[*].image}');
  await expect
    .poll(async () => (await images()).match(/(?<=kube-[\w-]+:)\S+/g), WAIT)
    .toEqual(Array(6).fill('v1.20.3'));
  for (const runtime of await nodes('{.status.nodeInfo.containerRuntimeVersion}')) expect(runtime).toContain('1.6.21');
  for (const node of [master, first, second]) {
    const found = await lab.sh(node, 'sha256sum /usr/local/sbin/runc; cd /var/lib/kubelet; cat *.env config.yaml');
    for (const kept of [runcDigest, '--node-ip=', 'imageGCHighThresholdPercent: 100']) expect(found).toContain(kept);
  }
  expect(await lab.sh(master, 'cat /etc/kubernetes/manifests/kube-apiserver.yaml')).toContain('--event-ttl=2h');
  expect(await rig.kubectl('--namespace kube-system get deployments --output name')).toBe('');
});

test('nothing is left to do', async () => {
  for (const playbook of ['upgrade', 'site']) {
    const { code, tasks, failures } = await rig.plan(playbook);
    expect(code, JSON.stringify({ tasks, failures })).toBe(0);
  }
  expect(changesIn((await rig.apply('upgrade')).recap)).toEqual([0, 0, 0]);
  expect(readdirSync(backups)).toHaveLength(1);
});
