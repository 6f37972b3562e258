import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { changesIn, fetchFrom, startPod } from '../support/cluster.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

const rig = new Rig();
const kubeconfig = join(rig.inventory, '.kube/config');
let control: string;
let worker: string;
let leaver: string;

const routesOn = (node) => lab.sh(node, 'ip route show proto 83');
const removal = (node) => ['remove-node', '-e', `node=${node}`, '-e', 'confirm=remove-node'];
const RESET = ['reset', '-e', 'confirm=reset'];

async function refused(args) {
  const { code, stdout, stderr } = await rig.slipway(['run', ...args]);
  expect(code, stdout + stderr).toBe(2);
  expect(stdout).not.toMatch(/changed=[1-9]/);
  return (stdout + stderr).replace(/\s+/g, ' ');
}

/** One line for each thing of the cluster's that a node has. */
const tracesOn = (node) =>
  lab.sh(
    node,
    `set +e
    for tool in iptables-nft iptables-legacy ip6tables-nft; do $tool-save 2>&1 | grep -E 'KUBE-|CNI-|comment slipway'; done
    ip route show root 10.244.0.0/16; ip -o link | grep -E 'cni0|veth|flannel|cali|ipvs'; ip netns
    nft list tables 2>/dev/null | grep kube-proxy
    grep -E '/var/lib/kubelet/pods|k8s.io|grpc.v1.cri' /proc/mounts
    ps -eo args | grep -E '^(\\S*/)?(kube|etcd|httpd|containerd-shim.* k8s.io)'
    find /etc/kubernetes /var/lib/kubelet /var/lib/etcd /etc/cni /etc/slipway /var/lib/cni /var/log/pods \\
      /var/lib/slipway/settings ~ops/.kube -type f 2>/dev/null | grep -v theirs
    ctr --namespace k8s.io containers ls --quiet 2>/dev/null; true`,
  );

const PLANT = `iptables -N THEIRS; iptables -A FORWARD -s 192.0.2.0/24 -m comment --comment 'not slipway' -j THEIRS
  ip route add blackhole 198.51.100.0/24 proto bird
  mkdir -p /srv/volume /var/lib/kubelet/pods/gone/volumes/data /var/lib/kubelet/disk
  echo kept | tee /etc/kubernetes/theirs.yaml /srv/volume/theirs >/dev/null
  mount --bind /srv/volume /var/lib/kubelet/pods/gone/volumes/data; mount --bind /srv/volume /var/lib/kubelet/disk
  image=$(ctr --namespace k8s.io images ls --quiet | grep -m1 'pause:')
  ctr --namespace k8s.io images export /tmp/image.tar $image; ctr --namespace theirs images import /tmp/image.tar
  ctr --namespace theirs run --detach --null-io $image app`;
/** Stand-ins for what flannel, Calico and kube-proxy's other modes leave. */
const OTHER_NETWORKS = `for link in flannel.1 vxlan.calico cali0123456789a kube-ipvs0; do ip link add $link type bridge; done
  ip route add blackhole 10.244.200.0/26 proto bird
  iptables-legacy -t nat -N KUBE-SERVICES; iptables-legacy -t nat -A OUTPUT -j KUBE-SERVICES
  apt-get update -qq; apt-get install -qqy nftables; nft add table ip kube-proxy`;
const THEIRS = `iptables -S | grep THEIRS; ip route show 198.51.100.0/24
  cat /etc/kubernetes/theirs.yaml /srv/volume/theirs /var/lib/kubelet/disk/theirs; ctr --namespace theirs tasks ls | grep RUNNING`;

beforeAll(async () => {
  [control, worker, leaver] = await rig.boot(3);
  rig.regroup({ masters: [control], workers: [worker, leaver] });
  rig.set({ cluster_wait_seconds: 120 });
  await rig.apply('site');
}, 300_000);
afterAll(() => rig.close());

test('a restarted node comes back Ready with its routes', async () => {
  const before = await routesOn(worker);
  expect(before).toContain(addressOf(leaver));
  await lab.restart(worker);
  await expect.poll(() => routesOn(worker).catch(String), { timeout: 60_000 }).toBe(before);
  const [, address] = await Promise.all([startPod('near', worker, control), startPod('far', leaver, control)]);
  expect(await fetchFrom('near', address, control)).toBe('far\n');
  await expect.poll(() => rig.readyNodes(), { timeout: 60_000 }).toEqual([control, worker, leaver]);
});

test('what would harm the cluster, or is not confirmed, changes nothing', async () => {
  expect(await refused(removal('nobody'))).toContain("'nobody' is not a host");
  expect(await refused(removal(control))).toContain('No running control plane');
  expect(await refused(['remove-node', '-e', `node=${leaver}`])).toContain('not confirmed');
  expect(await refused(['reset'])).toContain(`This runs reset on ${control}, ${worker}, ${leaver}.`);
  expect(await refused([...RESET, '--limit', leaver])).toContain(`remove-node -e node=${leaver}`);
  expect(await rig.readyNodes()).toEqual([control, worker, leaver]);
});

test('a disruption budget stops the removal', async () => {
  await rig.kubectl('create pdb far --selector run=far --min-available 1');
  const { code, stdout, stderr } = await rig.slipway(['run', ...removal(leaver), '-e', 'cluster_wait_seconds=1']);
  await rig.kubectl('delete pdb far');
  expect(code, stdout + stderr).toBe(2);
  expect(stdout + stderr).toContain(`${leaver} could not be drained`);
  expect(await rig.kubectl('get pod far')).toContain('Running');
});

test('a worker with a pod is removed, and its routes go', async () => {
  const plan = await rig.slipway(['plan', 'remove-node', '-e', `node=${leaver}`]);
  for (const step of [`drain ${leaver}`, `delete the Node ${leaver}`, 'delete the link cni0', 'restart slipway-routes'])
    expect(plan.stdout, plan.stderr).toContain(step);

  const { stdout } = await rig.apply(...removal(leaver));
  expect(stdout).toContain(`Take ${leaver} out of the inventory`);
  expect(await rig.kubectl('get nodes,pods --output name')).not.toMatch(new RegExp(`/(${leaver}|far)$`, 'm'));
  expect(await tracesOn(leaver)).toBe('');
  expect(await routesOn(control)).toMatch(new RegExp(`^\\S+ via ${addressOf(worker)} .*\n$`));
  expect(await routesOn(worker)).not.toContain(addressOf(leaver));
  expect(existsSync(kubeconfig)).toBe(true);
  expect(new Set(changesIn((await rig.apply(...removal(leaver))).recap))).toEqual(new Set([0]));
});

test("reset leaves nothing of the cluster, and all that is someone else's", async () => {
  await lab.sh(control, PLANT);
  const theirs = await lab.sh(control, THEIRS);
  await lab.sh(worker, `${OTHER_NETWORKS}; systemctl stop containerd`);
  const plan = await rig.slipway(['plan', 'reset']);
  for (const step of ['remove the pods', '/var/lib/etcd', '/etc/kubernetes/admin.conf', 'KUBE-SERVICES'])
    expect(plan.stdout, plan.stderr).toContain(step);
  expect(await tracesOn(control)).toContain('kube-apiserver');

  await rig.apply(...RESET);
  await lab.sh(worker, 'systemctl start containerd');
  expect(await tracesOn(control)).toBe('');
  expect(await tracesOn(worker)).toBe('');
  expect(await lab.sh(control, THEIRS)).toBe(theirs);
  expect(existsSync(kubeconfig)).toBe(false);
  expect(changesIn((await rig.apply(...RESET)).recap)).toEqual([0, 0, 0]);
});

test('site then gives a working cluster, with no download', async () => {
  const requests = () =>
    readFileSync(lab.paths.gatewayLog, 'utf8')
      .split('\n')
      .filter((line) => [control, worker, leaver].some((node) => line.includes(`${addressOf(node)} `)));
  const before = requests();
  const plan = await rig.slipway(['plan', 'site', '--json']);
  expect(plan.stdout).toContain('kubeadm init');
  expect(plan.stdout).not.toMatch(/"kind": *"download"/);
  await rig.apply('site');
  expect(requests()).toEqual(before);
  const [, address] = await Promise.all([startPod('near', worker, control), startPod('far', leaver, control)]);
  expect(await fetchFrom('near', address, control)).toBe('far\n');
});

test('a node that has just died and a Node that the inventory lacks are removed, with warnings', async () => {
  const ghost = JSON.stringify({ apiVersion: 'v1', kind: 'Node', metadata: { name: 'ghost' } });
  await rig.kubectl(`create --filename - <<EOF\n${ghost}\nEOF`);
  await lab.kill(leaver);
  const { stdout, stderr } = await rig.apply(...removal(`${leaver},ghost`));
  expect(stdout + stderr).toContain('ghost is not in the inventory');
  expect(stdout + stderr).toContain(`${leaver} cannot be reached, so the machine is not reset`);
  expect(await rig.kubectl('get nodes --output name')).not.toMatch(new RegExp(`${leaver}|ghost`));
  expect(await routesOn(worker)).not.toContain(addressOf(leaver));
});

test('reset goes on past a dead host, and kills the pods of a containerd that does not start', async () => {
  await lab.sh(
    worker,
    'cp /etc/containerd/config.toml /tmp; echo [ >>/etc/containerd/config.toml; systemctl stop containerd',
  );
  const { code, stdout, stderr } = await rig.slipway(['run', ...RESET]);
  expect(code, stdout + stderr).toBe(4);
  expect(stdout + stderr).toContain('containerd does not start');
  expect(await tracesOn(worker)).toBe('');
});

test('a purge removes programs and images, but not an edited file or a runtime that others use', async () => {
  rig.regroup({ masters: [control], workers: [worker] });
  await lab.sh(worker, 'cp /tmp/config.toml /etc/containerd; echo "debug: true" >>/etc/crictl.yaml');

  await rig.apply(...RESET, '-e', 'reset_purge=true');
  const installed =
    'find /usr/local/bin /usr/local/sbin /opt /etc/containerd /etc/crictl.yaml /var/lib/containerd /var/lib/slipway';
  expect(await lab.sh(worker, `${installed} -type f 2>/dev/null || true`)).toBe('/etc/crictl.yaml\n');
  expect(
    await lab.sh(worker, "find /etc/systemd/system -name 'kubelet*' -o -name 'containerd*' -o -name 'slipway*'"),
  ).toBe('');
  expect(await lab.sh(control, 'ctr --namespace k8s.io images ls --quiet; ls /usr/local/bin | grep kube || true')).toBe(
    '',
  );
  expect(await lab.sh(control, THEIRS)).toContain('RUNNING');
  expect(changesIn((await rig.apply(...RESET, '-e', 'reset_purge=true')).recap)).toEqual([0, 0]);
});
