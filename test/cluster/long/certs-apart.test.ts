import { afterAll, beforeAll, expect, test } from 'vitest';
import { changesIn, expire, KUBELET_PEM, PKI, serialIn, servedSerial, shorten } from '../support/certificates.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

// A control plane, a worker and an external etcd: hosts that need certificates from a CA whose key another has.
const rig = new Rig();
let [master, worker, etcd] = ['', '', ''];

const kubeletCommand = () => lab.sh(worker, "tr '\\0' ' ' </proc/$(pidof kubelet)/cmdline");

beforeAll(async () => {
  [master, worker, etcd] = await rig.boot(3);
  rig.regroup({ masters: [master], workers: [worker], etcd: [etcd] });
  rig.set({ cluster_wait_seconds: 120, node_network: '10.214.0.0/16' });
  rig.set({ node_taints: ['gpu:NoSchedule'], kubelet_extra_args: { 'max-pods': 55, v: 1 } }, worker);
  await rig.apply('site');
}, 300_000);
afterAll(() => rig.close());

test("a worker registers with its taints, and its kubelet's flags follow the variable", async () => {
  expect(await kubeletCommand()).toMatch(/--max-pods=55 .*--register-with-taints=gpu:NoSchedule/);
  rig.set({ node_taints: ['gpu:NoSchedule'], kubelet_extra_args: { 'max-pods': 66 } }, worker);
  await rig.apply('workers');
  expect(await kubeletCommand()).not.toMatch(/--v=|=55/);
  expect(await rig.kubectl(`get node ${worker} --output jsonpath={.status.capacity.pods}`)).toBe('66');
});

test("etcd's certificates and a worker's are warned of, and mended after they have expired", async () => {
  await shorten(etcd, 'etcd/server', -1, 'etcd/ca');
  await expire(master, `${PKI}/apiserver-etcd-client.crt`, etcd, 'etcd/ca');
  await expire(worker, KUBELET_PEM, master);
  await lab.sh(worker, 'systemctl restart kubelet');
  const { stdout, stderr } = await rig.apply('preflight');
  for (const line of [`${etcd}: etcd-server`, `${master}: apiserver-etcd-client`, `${worker}: kubelet`])
    expect(stdout + stderr).toContain(`${line} (expired 1 day ago)`);

  const mending = await rig.apply('certs', '-vvv');
  expect(mending.stdout + mending.stderr).not.toContain('PRIVATE KEY');
  expect(await servedSerial(etcd, 2379)).toBe(await serialIn(etcd, `${PKI}/etcd/server.crt`));
  await rig.kubectl('wait nodes --all --for condition=Ready --timeout 60s');
  await lab.sh(master, `openssl verify -CAfile ${PKI}/etcd/ca.crt ${PKI}/apiserver-etcd-client.crt`);
  expect(changesIn(await rig.apply('certs'))).toBe(0);
});

test('a CA near its end is reported, and the recipe in the docs renews it', async () => {
  const signAnew = (days) =>
    lab.sh(master, `cd ${PKI}; openssl x509 -in ca.crt -signkey ca.key -days ${days} -out ca.new; mv ca.new ca.crt`);
  await signAnew(5);
  const { stdout, stderr } = await rig.apply('certs', '--limit', master);
  expect(stdout + stderr).toContain(`${master}: ca (expires in 4 days)`);

  await signAnew(3650);
  await lab.sh(worker, `printf %s '${await lab.sh(master, `cat ${PKI}/ca.crt`)}' >${PKI}/ca.crt`);
  await rig.apply('certs', '-e', 'certs_renew=all');
  await lab.sh(worker, `grep -qF "$(base64 -w0 ${PKI}/ca.crt)" /etc/kubernetes/kubelet.conf`);
  await rig.kubectl('wait nodes --all --for condition=Ready --timeout 60s');
});
