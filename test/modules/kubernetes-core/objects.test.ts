import { expect, test } from 'vitest';
import { k8s } from '../../../src/modules/kubernetes-core/objects/k8s.ts';
import { isReady } from '../../../src/modules/kubernetes-core/objects/readiness.ts';
import { runModule } from '../../support/module.ts';

const all = { observedGeneration: 2, replicas: 2, updatedReplicas: 2, availableReplicas: 2 };

test.each([
  ['Deployment', all, true],
  ['Deployment', { ...all, observedGeneration: 1 }, false],
  ['Deployment', { ...all, replicas: 3 }, false],
  ['DaemonSet', { observedGeneration: 2, desiredNumberScheduled: 2, updatedNumberScheduled: 2, numberReady: 1 }, false],
  ['Pod', {}, false],
  ['Pod', { containerStatuses: [{ ready: true }] }, true],
  ['Service', {}, true],
])('whether a %s with %j is ready', (kind, status, expected) => {
  expect(isReady({ kind, metadata: { generation: 2 }, spec: { replicas: 2 }, status }, undefined)).toBe(expected);
});

test.each([
  [{ name: 'a' }, 'has no kind'],
  [{ kind: 'Pod' }, 'A Pod has no name'],
  [{ src: '/a', definition: {} }, 'only one of'],
  [{ definition: '[1]' }, 'must be a dictionary'],
  [{ kind: 'Secret', name: 'a', definition: { stringData: { pin: 1 } } }, 'must be text'],
  [{ kind: 'Pod', name: 'a' }, 'The kubeconfig /no/such/config is missing'],
])('k8s refuses %j', async (args, words) => {
  const result = await runModule(k8s, { kubeconfig: '/no/such/config', ...args });
  expect(result).toMatchObject({ failed: true, msg: expect.stringContaining(words) });
});
