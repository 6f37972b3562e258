import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { makePlan } from '../../src/engine/plan/make-plan.ts';
import { loadProject } from '../../src/engine/project.ts';
import { scratch } from '../support/scratch.ts';

/** The offline plan of site.yml for a control plane and a worker. */
async function planned(variables, workerVariables = '') {
  const hosts = `[masters]\ncp ansible_host=192.0.2.10\n[workers]\nw1 ansible_host=192.0.2.21 ${workerVariables}`;
  const dir = scratch({ hosts });
  const project = await loadProject({
    playbooks: [packagePath('playbooks/site.yml')],
    cwd: dir,
    env: { HOME: dir },
    settings: { inventory: ['hosts'] },
    extraVars: [JSON.stringify(variables)],
  });
  const { plan } = await makePlan(project, { offline: true, listener() {} });
  const changes = plan.tasks.flatMap((task) => task.changes);
  const diffOf = (path) => changes.find((change) => change.path === path)?.diff;
  return { failures: JSON.stringify(plan.failures), text: JSON.stringify(plan), diffOf };
}

describe('containerd_source', () => {
  test.each([
    [{}, 'install containerd=2.3.4*, runc=1.4.3*'],
    [{ containerd_packages: { 'containerd.io': '2.3.4' } }, 'install containerd.io=2.3.4*'],
    [{ ansible_distribution: 'Rocky', ansible_distribution_version: '9.6' }, 'install containerd-2.3.4, runc-1.4.3'],
  ])('packages with %j take the place of the binaries', async (variables, expected) => {
    const { failures, text } = await planned({ containerd_source: 'packages', ...variables });
    expect(failures).toBe('[]');
    expect(text).toContain(expected);
    expect(text).not.toMatch(/github.com\/(containerd|opencontainers)/);
  });

  test.each([
    [{ containerd_source: 'apt' }, "containerd_source is 'apt'"],
    [{ containerd_source: 'packages', containerd_packages: ['containerd'] }, 'not a map from names to versions'],
  ])('%j is refused', async (variables, expected) => {
    expect((await planned(variables)).failures).toContain(expected);
  });
});

describe('pod_network', () => {
  test.each([
    ['flannel', 'https://github.com/flannel-io/flannel/releases/download/v0.28.9/kube-flannel.yml'],
    ['calico', 'https://raw.githubusercontent.com/projectcalico/calico/v3.31.7/manifests/calico.yaml'],
    ['none', 'none 10.244.10.0/24'],
  ])('%s has nothing of the bridge', async (pod_network, expected) => {
    const { failures, text } = await planned({ pod_network });
    expect(failures).toBe('[]');
    expect(text).toContain(expected);
    expect(text).not.toMatch(/slipway-routes|\/etc\/cni\/net\.d/);
  });

  test('is one of four, and the same on all hosts', async () => {
    expect((await planned({ pod_network: 'weave' })).failures).toContain('flannel');
    expect((await planned({}, 'pod_network=calico')).failures).toContain('Set it once');
  });
});

test.each([
  [{ backup_keep: 0 }, 'backup_keep is 0'],
  [{ backup_node_dir: 'here' }, "backup_node_dir is 'here'"],
  [{ backup_schedule: 'daily\nUnit=other.service' }, 'systemd does not take for a time'],
])('a backup timer with %j is refused before any change', async (variables, expected) => {
  const { failures, diffOf } = await planned({ backup_schedule: 'daily', ...variables });
  expect(failures).toContain(expected);
  expect(diffOf('/etc/containerd/config.toml')).toBeUndefined();
});

describe('a proxy', () => {
  test('reaches containerd with all that must bypass it, and its password is not shown', async () => {
    const { text, diffOf } = await planned({
      http_proxy: 'http://ops:open%40sesame@proxy.example:3128',
      no_proxy: 'a.example, b.example',
      control_plane_endpoint: 'api.example:6443',
      ansible_default_ipv4: { prefix: '24' },
    });
    const file = diffOf('/etc/containerd/proxy.env');
    expect(file).toContain('+HTTPS_PROXY=http://ops:********@proxy.example:3128');
    expect(/NO_PROXY=(.*)/.exec(file)[1].split(',')).toEqual([
      ...['localhost', '127.0.0.1', '.svc', '.cluster.local', '10.244.0.0/16', '10.96.0.0/12', '192.0.2.0/24'],
      ...['api.example', 'a.example', 'b.example'],
    ]);
    expect(text).not.toContain('sesame');
  });

  test.each([
    'proxy.example:3128',
    'http://ops:open@sesame@proxy.example',
    'http://ops:open/sesame@proxy.example',
    'http://ops:sesameé@proxy.example',
    'http://ops:sesame%@proxy.example',
  ])('written as %s is refused, and not shown', async (https_proxy) => {
    const { failures, text } = await planned({ https_proxy });
    expect(failures).toContain("https_proxy is not a proxy's URL");
    expect(text).not.toContain('sesame');
  });
});

describe('the RHEL family', () => {
  const rocky = (release, more = {}) =>
    planned({ ansible_distribution: 'Rocky', ansible_distribution_version: release, ...more });

  test.each([
    ['8.10', 'tar, iptables"', 'containerd-static-2'],
    ['9.6', 'tar, iptables-nft"', 'containerd-static-2'],
    ['10.0', 'tar, iptables-nft, kernel-modules-extra-6.12.0-55.el10.x86_64"', 'containerd-2'],
  ])('gets the packages and the containerd that %s can run', async (release, packages, build) => {
    const { failures, text, diffOf } = await rocky(release, { ansible_kernel: '6.12.0-55.el10.x86_64' });
    expect(failures).toBe('[]');
    for (const part of [packages, `/${build}`, '/etc/NetworkManager/conf.d/', 'slipway-pods.xml'])
      expect(text).toContain(part);
    expect(diffOf('/etc/containerd/config.toml')).not.toContain('selinux');
  });

  test("takes Kubernetes from upstream's rpm repository, and holds it", async () => {
    const { text, diffOf } = await rocky('9', { kubernetes_source: 'packages', kubernetes_version: '1.35.8' });
    expect(diffOf('/etc/yum.repos.d/kubernetes.repo')).toMatch(/v1\.35\/rpm\/\n\+exclude = kubeadm kubelet kubectl/);
    expect(text).toContain('install kubeadm-1.35.8, kubelet-1.35.8, kubectl-1.35.8, cri-tools');
  });

  test.each(['1.7.34', '2.3.4'])('has containerd %s label containers for an enforcing SELinux', async (version) => {
    const { text, diffOf } = await rocky('9', { selinux_state: 'enforcing', containerd_version: version });
    expect(diffOf('/etc/containerd/config.toml')).toContain('+enable_selinux = true');
    expect(text).toContain('label /var/lib/etcd as container_file_t');
  });

  test('refuses an unknown selinux_state', async () => {
    expect((await rocky('9', { selinux_state: 'strict' })).failures).toContain("selinux_state is 'strict'");
  });
});
