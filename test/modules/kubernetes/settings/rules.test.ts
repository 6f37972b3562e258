import { expect, test } from 'vitest';
import { judge } from '../../../../src/modules/kubernetes/settings/rules.ts';

const flags = (extraArgs) => ({ apiServer: { extraArgs } });

test.each([
  ['kubelet', {}, { maxPods: 50 }, ['upload-kubelet', 'kubelet']],
  ['kubelet', { evictionHard: { 'memory.available': '1Gi' } }, {}, ['upload-kubelet', 'kubelet']],
  ['kubelet', { maxPods: 50, port: 1 }, { port: 1, maxPods: 50 }, []],
  ['cluster', {}, flags({ v: '2' }), ['apiserver']],
  ['cluster', flags([{ name: 'v', value: '2' }]), {}, ['apiserver']],
  [
    'cluster',
    flags(['a', 'b'].map((value) => ({ name: 'x', value }))),
    flags([{ name: 'x', value: 'b' }]),
    ['apiserver'],
  ],
  ['cluster', flags({ v: '2' }), flags([{ name: 'v', value: '2' }]), []],
  ['cluster', { apiServer: { certSANs: [] } }, { apiServer: { certSANs: ['a'] } }, ['apiserver-certificate']],
  ['cluster', {}, { scheduler: { extraVolumes: [{ name: 'a' }] } }, ['scheduler']],
  ['cluster', {}, { etcd: { local: { extraArgs: { 'quota-backend-bytes': '1' } } } }, ['etcd']],
  ['kubelet', {}, { evictionHard: {} }, ['upload-kubelet', 'kubelet']],
  ['proxy', {}, { conntrack: { min: 1 } }, ['kube-proxy']],
  ['node', { runs_pods: true }, { runs_pods: false }, ['taint']],
])('%s from %j to %j takes the steps %j', (part, applied, wanted, steps) => {
  expect(judge(part, applied, wanted)).toEqual({ steps, refusals: [], notices: [] });
});

test.each([
  ['cluster', { networking: { podSubnet: 'x' } }, 'A new pod subnet needs a reset'],
  ['cluster', { networking: { serviceSubnet: 'x' } }, 'A new service subnet needs a reset'],
  ['cluster', flags([{ name: 'service-cluster-ip-range', value: 'x' }]), 'A new service subnet'],
  ['cluster', { networking: { dnsDomain: 'x' } }, 'A new cluster domain'],
  ['cluster', { clusterName: 'x' }, 'A new cluster name'],
  ['cluster', { etcd: { local: { dataDir: '/x' } } }, "etcd's place"],
  ['cluster', { apiServerOfTomorrow: 1 }, 'needs a reset'],
  ['kubelet', { cpuManagerPolicy: 'static' }, 'a reset of every node'],
  ['proxy', { mode: 'ipvs' }, 'a reboot'],
  ['node', { name: 'x' }, 'A new name needs a reset of the node'],
  ['node', { address: 'x' }, 'A new address'],
  ['node', { kubernetes_source: 'packages' }, 'binaries and packages'],
])('%s with %j is refused', (part, wanted, takes) => {
  expect(judge(part, {}, wanted)).toMatchObject({ steps: [], refusals: [{ mend: expect.stringContaining(takes) }] });
});

test('a setting that counts only at init says so', () => {
  expect(judge('node', { kubeadm_skip_phases: ['addon/coredns'] }, { kubeadm_skip_phases: [] }).notices).toEqual([
    expect.stringMatching(/kubeadm_skip_phases was \["addon\/coredns"\], and is now \[\]: .*only at `kubeadm init`/),
  ]);
});
