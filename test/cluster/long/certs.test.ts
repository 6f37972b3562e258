import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { apiServes } from '../../../src/modules/kubernetes/certificates/take-up.ts';
import {
  changesIn,
  expire,
  KUBELET_PEM,
  PKI,
  resign,
  serialIn,
  servedSerial,
  shorten,
} from '../support/certificates.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

// The story of a cluster of one node: each test builds on those before it.
const ADDRESS = '192.168.77.5';
const BASE = { cluster_wait_seconds: 120, node_interface: 'inner-0' };
const rig = new Rig();
let node: string;

const nodeObject = async () => JSON.parse(await rig.kubectl(`get node ${node} --output json`));
const processIds = async () =>
  (await lab.sh(node, 'for name in apiserver controller-manager scheduler; do pidof kube-$name; done')).match(/.+/g);
const summaries = ({ tasks }) => tasks.flatMap(({ changes }) => changes.flatMap(({ summary }) => summary ?? []));

beforeAll(async () => {
  [node] = await rig.boot(1);
  rig.regroup({ masters: [node] });
  await lab.sh(
    node,
    `ip link add inner-0 type dummy || { ip link add inner-0 type veth peer name inner-1; ip link set inner-1 up; }
    ip address add ${ADDRESS}/24 dev inner-0; ip link set inner-0 up`,
  );
});
afterAll(() => rig.close());

test('a wrong interface and a wrong taint are refused together', async () => {
  rig.set({ node_interface: 'eth7', node_taints: ['a=b:Never'] });
  const { code, stdout } = await rig.slipway(['run', 'site']);
  expect(code).toBe(2);
  expect(stdout).toMatch(/no IPv4 address on eth7 \(it has .*inner-0 192.168.77.5\/24/);
  expect(stdout).toContain("node_taints has 'a=b:Never'");
});

test('one node is Ready on the interface that was named, with its labels and taints', async () => {
  rig.set({
    ...BASE,
    node_labels: { 'node-role.kubernetes.io/edge': '', ssd: true },
    node_taints: ['dedicated=edge:NoSchedule', 'slow:PreferNoSchedule'],
  });
  expect(summaries(await rig.plan('site'))).toContainEqual(expect.stringContaining('+label ssd=true'));
  await rig.apply('site');
  expect(await rig.readyNodes()).toEqual([node]);
  const { metadata, spec, status } = await nodeObject();
  expect(status.addresses).toContainEqual({ type: 'InternalIP', address: ADDRESS });
  expect(metadata.labels).toMatchObject({ 'node-role.kubernetes.io/edge': '', ssd: 'true' });
  expect(spec.taints).toContainEqual({ key: 'dedicated', value: 'edge', effect: 'NoSchedule' });
});

test("ours go when they are taken out, other people's stay, and then it runs a pod", async () => {
  await rig.kubectl(`label node ${node} theirs=1`);
  await vi.waitFor(async () => expect((await nodeObject()).spec.taints).toHaveLength(2), { timeout: 60_000 });
  await rig.kubectl(`taint node ${node} theirs:PreferNoSchedule`);
  rig.set({ ...BASE, node_labels: { ssd: false } });
  expect(summaries(await rig.plan('site'))).toEqual([expect.stringContaining('-taint dedicated=edge:NoSchedule')]);
  await rig.apply('site');
  const { metadata, spec } = await nodeObject();
  expect(metadata.labels).toMatchObject({ theirs: '1', ssd: 'false' });
  expect(Object.keys(metadata.labels)).not.toContain('node-role.kubernetes.io/edge');
  expect(spec.taints).toEqual([{ key: 'theirs', effect: 'PreferNoSchedule' }]);

  const run = () => rig.kubectl('run sleeper --image busybox --image-pull-policy IfNotPresent -- sleep 3600');
  await vi.waitFor(run, { timeout: 60_000, interval: 1000 });
  await rig.kubectl('wait pod sleeper --for condition=Ready --timeout 90s');
});

test('site.yml warns of a certificate near its end, and certs.yml renews that one alone', async () => {
  await shorten(node, 'apiserver', 10);
  const site = await rig.apply('site');
  expect(site.stdout + site.stderr).toContain(`${node}: apiserver (expires in 9 days)`);
  expect(changesIn(site)).toBe(0);
  expect(summaries(await rig.plan('certs'))).toEqual([
    'kubeadm certs renew apiserver',
    'restart kube-apiserver',
    'wait until the API server is ready, and serves its certificate file',
  ]);

  await lab.sh(node, `cp ${PKI}/apiserver.crt /tmp/earlier.crt`);
  const { stdout } = await rig.apply('certs');
  expect(stdout).toMatch(/ apiserver +\S+ \S+ +expires in 9 days[\s\S]* apiserver +\S+ \S+ +expires in 36\d days/);
  // The health check tells one certificate of the same CA from another.
  await expect(lab.sh(node, apiServes(ADDRESS, '/tmp/earlier.crt').test)).rejects.toThrow('unknown authority');
});

test('a cluster that is down with expired certificates is mended', async () => {
  await shorten(node, 'apiserver', -1);
  for (const file of ['etcd/server', 'apiserver-etcd-client']) await shorten(node, file, -1, 'etcd/ca');
  await expire(node, KUBELET_PEM);
  await lab.sh(
    node,
    `data=$(sed -n 's/.*client-certificate-data: //p' /etc/kubernetes/admin.conf | base64 -d | ${resign(-1)} | base64 -w0)
    sed -i "s#client-certificate-data: .*#client-certificate-data: $data#" /etc/kubernetes/admin.conf
    systemctl restart kubelet; kill -KILL $(pidof kube-apiserver)`,
  );
  await expect(rig.kubectl('get nodes --request-timeout 5s')).rejects.toThrow();

  expect((await rig.apply('certs')).stdout).toMatch(/ kubelet +\S+ \S+ +expired 1 day ago/);
  expect(await servedSerial(node, 6443)).toBe(await serialIn(node, `${PKI}/apiserver.crt`));
  await rig.kubectl(`wait node ${node} --for condition=Ready --timeout 60s`);
});

test('after certs_renew=all, the new certificates are the ones in use', async () => {
  const files = [`${PKI}/apiserver.crt`, `${PKI}/etcd/server.crt`, KUBELET_PEM];
  const serials = () => Promise.all(files.map((file) => serialIn(node, file)));
  const admin = () => lab.sh(node, 'cat /etc/kubernetes/admin.conf');
  const before = [...(await serials()), ...(await processIds()), await admin()];
  await rig.apply('certs', '-e', 'certs_renew=all');
  const after = [...(await serials()), ...(await processIds()), await admin()];

  expect(after).toHaveLength(7);
  expect(after.filter((each) => before.includes(each))).toEqual([]);
  expect([await servedSerial(node, 6443), await servedSerial(node, 2379)]).toEqual(after.slice(0, 2));
  expect(readFileSync(join(rig.inventory, '.kube/config'), 'utf8')).toBe(await admin());
  await lab.sh(node, 'cmp ~ops/.kube/config /etc/kubernetes/admin.conf');
  expect(await lab.sh(node, 'kubectl --kubeconfig ~ops/.kube/config get pod sleeper')).toMatch(/Running +0 /);
});

test('a second run changes nothing', async () => {
  expect(changesIn(await rig.apply('certs'))).toBe(0);
  expect(await rig.plan('certs')).toMatchObject({ code: 0, tasks: [] });
});
