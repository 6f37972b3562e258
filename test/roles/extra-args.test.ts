import { expect, test } from 'vitest';
import { renderRoles } from '../support/render-role.ts';

const listOf = (flags) => Object.entries(flags).map(([name, value]) => ({ name, value }));

async function render(kubernetes_version, variables) {
  const expressions = { both: "'' ~ [cluster_configuration, kubeadm_join.nodeRegistration] | to_json" };
  return JSON.parse((await renderRoles(expressions, { kubernetes_version, ...variables })).both);
}

test.each([
  ['1.20.2', (flags) => flags],
  ['1.30.9', (flags) => flags],
  ['1.31.0', listOf],
])('Kubernetes %s gets flags in its own form, whichever they are given in', async (version, inForm) => {
  const [cluster, registration] = await render(version, {
    kubeadm_cluster_config: {
      apiServer: { extraArgs: { v: 2, profiling: false } },
      controllerManager: { extraArgs: listOf({ 'allocate-node-cidrs': 'true', v: '3' }) },
      etcd: { local: { extraArgs: { 'quota-backend-bytes': 8589934592 } } },
    },
    kubelet_extra_args: { 'max-pods': 50 },
    node_taints: ['a=b:NoSchedule', 'c:NoExecute'],
  });
  expect(cluster.apiServer.extraArgs).toEqual(inForm({ v: '2', profiling: 'false' }));
  expect(cluster.controllerManager.extraArgs).toEqual(inForm({ 'allocate-node-cidrs': 'true', v: '3' }));
  expect(cluster.etcd.local.extraArgs).toEqual(inForm({ 'quota-backend-bytes': '8589934592' }));
  expect(registration.kubeletExtraArgs).toEqual(
    inForm({ 'node-ip': '192.0.2.10', 'register-with-taints': 'a=b:NoSchedule,c:NoExecute', 'max-pods': '50' }),
  );
});

test('a flag may come twice from 1.31, and not before', async () => {
  const twice = [...listOf({ a: '1' }), ...listOf({ a: '2' })];
  for (const extraArgs of [twice, { a: [1, 2] }]) {
    const variables = { kubeadm_cluster_config: { scheduler: { extraArgs } } };
    expect((await render('1.31.0', variables))[0].scheduler.extraArgs).toEqual(twice);
    await expect(render('1.30.9', variables)).rejects.toMatchObject({
      actual: [expect.objectContaining({ message: expect.stringContaining('takes the flag a only once') })],
    });
  }
});
