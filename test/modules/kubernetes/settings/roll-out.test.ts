import { expect, test } from 'vitest';
import { commandError } from '../../../../src/host/errors.ts';
import { noteApplied } from '../../../../src/modules/kubernetes/settings/records.ts';
import { rollOut } from '../../../../src/modules/kubernetes/settings/roll-out.ts';
import { CONTROL_PLANE_STAGES, WORKER_STAGES } from '../../../../src/modules/kubernetes/settings/stages.ts';

const KUBELET_CONFIG = '/var/lib/kubelet/config.yaml';
const NOTHING = { node: {}, init: {}, cluster: {}, kubelet: {}, proxy: {} };

/** Nodes whose files are in memory, and whose tools only note that they were called. */
async function cluster(stages, names) {
  const world = { done: [], failing: '', stderr: '' };
  const hosts = names.map((name) => {
    const files = new Map([[KUBELET_CONFIG, Buffer.from('earlier')]]);
    return {
      read: async (path) => files.get(path),
      stat: async (path, options) => (options?.follow ? { type: 'directory' } : files.get(path)),
      apply: async ({ path, source }) => (source ? files.set(path, source.bytes) : files.delete(path)),
      async look({ parse }) {
        world.done.push('look');
        return parse({ code: 0, stdout: 'found', stderr: world.stderr });
      },
      async perform({ summary }) {
        world.done.push(`${name}: ${summary}`);
        if (summary.endsWith('kubelet-config')) files.set(KUBELET_CONFIG, Buffer.from('later'));
        if (`${name}: ${summary}` === world.failing) throw commandError({ code: 1, stdout: '', stderr: 'no' }, summary);
      },
    };
  });
  for (const host of hosts) for (const stage of stages) await noteApplied(host, stage, {}, false);
  async function change(settings) {
    world.done = [];
    const wanted = (part) => ({ ...NOTHING, ...settings })[part];
    const targets = names.map((name, index) => ({ name, host: hosts[index], wanted, seconds: 1, warn() {} }));
    await rollOut(stages, targets, () => {});
    return world.done.filter((line) => line !== 'look');
  }
  return { world, hosts, change };
}

const kubeletSteps = (name) =>
  ['kubeadm upgrade node phase kubelet-config', 'restart kubelet', 'wait until the kubelet is healthy'].map(
    (step) => `${name}: ${step}`,
  );

test('kubelets change one after another, and then nothing is started', async () => {
  const { world, change } = await cluster(WORKER_STAGES, ['a', 'b']);
  expect(await change({ kubelet: { maxPods: 5 } })).toEqual(['a', 'b'].flatMap(kubeletSteps));
  await change({ kubelet: { maxPods: 5 } });
  expect(world.done).toEqual([]);
});

test.each([
  ['tried again', { maxPods: 5 }, ['b', 'c']],
  ['put back', {}, ['a', 'b']],
])('a setting that failed on the second node is %s where that is due', async (_, kubelet, due) => {
  const { world, hosts, change } = await cluster(WORKER_STAGES, ['a', 'b', 'c']);
  world.failing = 'b: wait until the kubelet is healthy';
  await expect(change({ kubelet: { maxPods: 5 } })).rejects.toThrow('b is not healthy');
  expect(world.done.join()).not.toContain('c: ');
  expect(String(await hosts[1].read(KUBELET_CONFIG))).toBe('earlier');
  world.failing = '';
  expect(await change({ kubelet })).toEqual(due.flatMap(kubeletSteps));
});

test('control planes change one at a time, and the config is uploaded once after them', async () => {
  const { change } = await cluster(CONTROL_PLANE_STAGES, ['a', 'b']);
  const steps = [
    'kubeadm init phase control-plane apiserver',
    'wait until kube-apiserver is healthy',
    'wait until the control plane is healthy',
  ];
  expect(await change({ cluster: { apiServer: { extraArgs: { v: '2' } } } })).toEqual([
    ...['a', 'b'].flatMap((name) => steps.map((step) => `${name}: ${step}`)),
    'a: kubeadm init phase upload-config kubeadm',
  ]);
});

test.each([
  [{ cluster: { clusterName: 'x' } }, 'clusterName was unset'],
  [{ kubelet: { maxPod: 5 } }, 'unknown field "maxPod"'],
])('%j stops it before any step', async (settings, message) => {
  const { world, change } = await cluster(CONTROL_PLANE_STAGES, ['a']);
  world.stderr = 'W strict.go: error unmarshaling JSON: json: unknown field "maxPod"';
  await expect(change(settings)).rejects.toThrow(message);
  expect(world.done.join()).not.toContain('a: ');
});

test('the endpoint moves: all certificates first, then the kubeconfigs, and only then what needs the API', async () => {
  const { change } = await cluster(CONTROL_PLANE_STAGES, ['a', 'b']);
  const done = await change({ cluster: { controlPlaneEndpoint: 'api' }, node: { endpoint: 'api' } });
  expect(done.filter((line) => /certs|answers at|restart|plane is|upload|ConfigMap/.test(line))).toEqual([
    ...['a', 'b'].map((name) => `${name}: kubeadm init phase certs apiserver`),
    ...['a', 'b'].flatMap((name) => [`${name}: wait until the API answers at api:6443`, `${name}: restart kubelet`]),
    ...['a', 'b'].map((name) => `${name}: wait until the control plane is healthy`),
    'a: kubeadm init phase upload-config kubeadm',
    'a: point the ConfigMap cluster-info to api:6443',
    'a: point the ConfigMap kube-proxy to api:6443',
    'a: restart the pods of kube-proxy',
  ]);
});
