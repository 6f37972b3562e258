import { parse as parseToml } from 'smol-toml';
import { describe, expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { renderRoles, template } from '../support/render-role.ts';

const FILES = {
  'kubeadm.yaml': template('control_plane', 'kubeadm.yaml.j2'),
  'join.yaml': 'kubeadm_join | to_kubernetes_yaml',
  'config.toml': template('cgroup_driver', 'config.toml.j2'),
};

// The expectations are upstream's: which API each kubeadm takes, its pause image, and which config each containerd reads.
describe.each([
  ['1.20.2', '1.6.20', 'v1beta2', 'k8s.gcr.io/pause:3.2', 2],
  ['1.26.15', '1.7.34', 'v1beta3', 'registry.k8s.io/pause:3.9', 2],
  ['1.31.14', '1.7.34', 'v1beta4', 'registry.k8s.io/pause:3.10', 2],
  ['1.32.13', '2.0.11', 'v1beta4', 'registry.k8s.io/pause:3.10', 3],
  ['1.33.13', '2.1.5', 'v1beta4', 'registry.k8s.io/pause:3.10', 3],
  ['1.34.11', '2.2.7', 'v1beta4', 'registry.k8s.io/pause:3.10.1', 3],
  ['1.35.8', '2.2.7', 'v1beta4', 'registry.k8s.io/pause:3.10.1', 3],
  ['1.36.4', '2.3.4', 'v1beta4', 'registry.k8s.io/pause:3.10.2', 3],
  ['1.37.3', '2.3.4', 'v1beta4', 'registry.k8s.io/pause:3.10.2', 3],
])('Kubernetes %s with containerd %s', (kubernetes, containerd, api, pause, configVersion) => {
  test('is rendered as upstream asks, and as the golden files have it', async () => {
    const files = await renderRoles(FILES, { kubernetes_version: `v${kubernetes}`, containerd_version: containerd });
    const [init, cluster, kubelet] = parseAllDocuments(files['kubeadm.yaml']).map((document) => document.toJS());
    const join = parse(files['join.yaml']);
    const nodeIp = api === 'v1beta4' ? [{ name: 'node-ip', value: '192.0.2.10' }] : { 'node-ip': '192.0.2.10' };
    expect([init, cluster, join].map(({ apiVersion }) => apiVersion)).toEqual(Array(3).fill(`kubeadm.k8s.io/${api}`));
    expect([init, join].map(({ nodeRegistration }) => nodeRegistration.kubeletExtraArgs)).toEqual([nodeIp, nodeIp]);
    expect(Array.isArray(cluster.controllerManager.extraArgs)).toBe(api === 'v1beta4');
    expect([cluster.kubernetesVersion, kubelet.cgroupDriver]).toEqual([`v${kubernetes}`, 'systemd']);

    const { version, plugins } = parseToml(files['config.toml']);
    const runtime = plugins[version === 2 ? 'io.containerd.grpc.v1.cri' : 'io.containerd.cri.v1.runtime'];
    expect(version).toBe(configVersion);
    expect(runtime.containerd.runtimes.runc).toEqual({
      runtime_type: 'io.containerd.runc.v2',
      options: { SystemdCgroup: true },
    });
    expect(version === 2 ? runtime.sandbox_image : plugins['io.containerd.cri.v1.images'].pinned_images.sandbox).toBe(
      pause,
    );

    const minor = kubernetes.replace(/\.\d+$/, '');
    for (const [name, text] of Object.entries(files)) await expect(text).toMatchFileSnapshot(`golden/${minor}/${name}`);
  });
});

test('the defaults all have pinned digests, for both architectures', async () => {
  const pinned = (name, version) => `pinned_digests['${name}'][versions.${version}].keys() | join(' ')`;
  const found = await renderRoles({
    versions: "versions.values() | join(' ')",
    ...Object.fromEntries(['kubeadm', 'kubelet', 'kubectl'].map((name) => [name, pinned(name, 'kubernetes')])),
    ...Object.fromEntries(['containerd', 'runc', 'crictl', 'etcd'].map((name) => [name, pinned(name, name)])),
    cni: pinned('cni-plugins', 'cni_plugins'),
  });
  const { versions, ...architectures } = found;
  expect(versions).toBe('1.36.4 2.3.4 1.4.3 1.9.1 1.36.0 3.6.14');
  expect(new Set(Object.values(architectures))).toEqual(new Set(['amd64 arm64']));
});

test("a user's settings are merged in, and stay text", async () => {
  const odd = 'a "b"\n$(c): #d';
  const files = await renderRoles(FILES, { containerd_config: { root: odd }, kubelet_config: { staticPodPath: odd } });
  expect(parseToml(files['config.toml']).root).toBe(odd);
  expect(parseAllDocuments(files['kubeadm.yaml'])[2].toJS()).toMatchObject({
    staticPodPath: odd,
    cgroupDriver: 'systemd',
  });
});
