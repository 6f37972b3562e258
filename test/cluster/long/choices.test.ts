import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';
import { startProxy } from '../support/start-proxy.ts';

const support = (name) => packagePath('test/cluster/support', name);

async function expectEmptyPlan(rig) {
  const { code, tasks, failures } = await rig.plan('site');
  expect(code, JSON.stringify({ tasks, failures }, null, 1)).toBe(0);
}

describe('behind a proxy, with no pod network and then with flannel', () => {
  const rig = new Rig();
  const BASE = { cluster_wait_seconds: 120, pod_subnet: '10.32.0.0/16' };
  const FLANNEL = { ...BASE, pod_network: 'flannel', pod_network_image_repository: 'docker.io' };
  let [master, worker, proxy, behindProxy] = [];
  const askedBy = (address) => proxy.log.filter((line) => line.startsWith(`${address} admitted`)).join('\n');
  const containerdEnvironment = () =>
    lab.sh(worker, 'tr "\\0" "\\n" </proc/$(systemctl show --value -p MainPID containerd)/environ');

  beforeAll(async () => {
    [[master, worker], proxy] = await Promise.all([rig.boot(2), startProxy('ops:open@sesame%')]);
    behindProxy = { http_proxy: `http://ops:open%40sesame%25@${proxy.address}`, no_proxy: 'intranet.example' };
    rig.regroup({ masters: [master], workers: [worker] });
    rig.set({ content_download_on: 'node', kubernetes_source: 'packages', system_extra_packages: ['hello'] }, worker);
    // A proxy that the machine's owner gave every login.
    await lab.sh(
      master,
      `printf '%s=http://${proxy.address}\\n' https_proxy HTTPS_PROXY >>/etc/environment
       echo 'Defaults env_keep += "https_proxy HTTPS_PROXY"' >/etc/sudoers.d/proxy`,
    );
    const release = 'github.com/flannel-io/flannel/releases/download/v0.28.9/kube-flannel.yml';
    cpSync(support('flannel-stand-in.yml'), join(lab.paths.mirror, release));
  });

  afterAll(async () => {
    proxy?.stop();
    await rig.close();
  });

  test('with none, the run ends well and says why no node is Ready', async () => {
    // The bridge's config, from a change of mind, would make the node Ready.
    rig.set({ ...BASE, ...behindProxy });
    await rig.apply('containerd', '--limit', master);
    rig.set({ ...BASE, ...behindProxy, pod_network: 'none' });
    expect(await lab.sh(master, 'env')).toContain('HTTPS_PROXY');
    const { stdout, stderr } = await rig.apply('site', '--diff', '-vv');
    // This test's own kubectl would use it.
    await lab.sh(master, ': >/etc/environment');
    expect(stdout).toContain('does not wait for the nodes to be Ready');
    expect(stdout).toContain('/etc/containerd/proxy.env');
    expect(stdout + stderr).not.toContain('sesame');
    expect((await rig.kubectl('get nodes --no-headers')).match(/ NotReady /g)).toHaveLength(2);
  });

  test("images, packages and a node's downloads went through the proxy", async () => {
    expect(askedBy(addressOf(master))).toContain('k8s.gcr.io:443');
    expect(askedBy(addressOf(worker))).toContain('github.com:443');
    expect(askedBy(addressOf(worker))).toContain('pkgs.k8s.io:443');
    expect(askedBy(addressOf(worker))).toMatch(/hello_.*\.deb/);
    expect(await containerdEnvironment()).toMatch(/^NO_PROXY=.*10\.32\.0\.0\/16.*10\.214\.0\.0\/24.*intranet/m);
    expect(await lab.sh(worker, 'stat -c %a /etc/containerd/proxy.env')).toBe('600\n');
    expect(await lab.sh(worker, 'systemctl show containerd')).not.toContain('sesame');
  });

  test("the control plane has no proxy, not even the machine's own", async () => {
    const kubeProxy = await rig.kubectl('--namespace kube-system get daemonset kube-proxy --output yaml');
    expect((await lab.sh(master, 'cat /etc/kubernetes/manifests/*')) + kubeProxy).not.toMatch(/https?_proxy/i);
  });

  test('flannel is fitted to the cluster, and makes the nodes Ready', async () => {
    // A Node that registers again has no pod subnet.
    await rig.kubectl(`delete node ${worker}`);
    await lab.sh(worker, 'systemctl restart kubelet');
    await vi.waitFor(() => rig.kubectl(`get node ${worker}`), { timeout: 60_000, interval: 1000 });
    rig.set({ ...FLANNEL, ...behindProxy });
    const { tasks } = await rig.plan('site');
    expect(JSON.stringify(tasks)).toContain('create DaemonSet stand-in/agent');
    await rig.apply('site');
    expect(await rig.readyNodes()).toEqual([master, worker]);
    const said = await rig.kubectl('--namespace stand-in logs --selector app=agent --tail 20');
    expect(said).toContain(`--ip-masq --iface=${addressOf(worker)}`);
    expect(said).toContain('"Network": "10.32.0.0/16"');
    const subnet = await rig.kubectl(`get node ${worker} --output 'jsonpath={.spec.podCIDR}'`);
    expect(subnet).toBe(`10.32.${addressOf(worker).split('.')[3]}.0/24`);
    expect(askedBy('10.214.0.1')).toContain('github.com:443');
    await expectEmptyPlan(rig);
  });

  test("none of the cluster's own traffic went to the proxy", () => {
    expect(proxy.log.filter((line) => /refused|:(6443|2379|10250)$| 10\.(96|32)\./.test(line))).toEqual([]);
  });

  test('another network is refused', async () => {
    const { code, stdout, stderr } = await rig.slipway(['run', 'site', '-e', 'pod_network=bridge']);
    expect([code, stdout + stderr]).toEqual([2, expect.stringContaining('its pods are on flannel')]);
  });

  test('a proxy that is taken out leaves containerd', async () => {
    rig.set(FLANNEL);
    await rig.apply('containerd');
    expect(await containerdEnvironment()).not.toMatch(/proxy/i);
    expect(await lab.sh(worker, 'find /etc/containerd /etc/systemd/system /var/lib/slipway -name "*proxy*"')).toBe('');
    await expectEmptyPlan(rig);
  });
});

describe('with firewalld running', () => {
  const rig = new Rig();
  afterAll(() => rig.close());

  test('nodes join, and pods are reached from pods and from other nodes', async () => {
    const [master, worker] = await rig.boot(2);
    rig.regroup({ masters: [master], workers: [master, worker] });
    rig.set({ cluster_wait_seconds: 120 });
    const install = `apt-get update; DEBIAN_FRONTEND=noninteractive apt-get install -y firewalld
      systemctl start firewalld; firewall-cmd --state || { journalctl -u firewalld; false; }`;
    await Promise.all([master, worker].map((node) => lab.sh(node, install)));

    await rig.apply('site');
    expect(await lab.sh(master, 'firewall-cmd --permanent --list-ports')).toMatch(/2379-2380\/tcp.*6443\/tcp/);
    expect(await lab.sh(worker, 'firewall-cmd --list-ports')).not.toContain('6443');
    await rig.apply('smoke');

    const placed = JSON.stringify({ spec: { nodeName: worker } });
    await rig.kubectl(`run web --image busybox --overrides '${placed}' -- httpd -f -h /etc`);
    await rig.kubectl('wait pod/web --for condition=Ready --timeout 60s');
    const address = await rig.kubectl("get pod web --output 'jsonpath={.status.podIP}'");
    const fetchPage = () => lab.sh(master, `curl -sS --max-time 10 http://${address}/hostname`);
    expect(await fetchPage()).toBe('web\n');
    await expectEmptyPlan(rig);

    await lab.sh(worker, 'rm /etc/firewalld/policies/slipway-pods.xml; firewall-cmd --reload');
    await expect(fetchPage()).rejects.toThrow('curl:');
  });
});
