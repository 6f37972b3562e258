import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { apply, planOf } from './support/cluster.ts';
import { lab } from './support/lab.ts';
import { countsIn, readyNodes } from './support/nodes.ts';

// Plain Ansible playbooks. The counts are those of ansible-playbook 2.14, which the benchmark checks again.
const [CLUSTER, TASKS] = ['cluster.yml', 'tasks.yml'].map((name) => packagePath('test/baseline', name));
const counts = ({ stdout }) => countsIn(stdout);

beforeAll(() => lab.up(3, { packages: true }));
afterAll(() => lab.down());

test("tasks.yml gives Ansible's recap", async () => {
  expect(counts(await apply(TASKS))).toEqual(Array(3).fill('11 5 0'));
  expect(counts(await apply(TASKS))).toEqual(Array(3).fill('11 0 0'));
});

test('the plan of cluster.yml gets to the end on bare nodes, and lists init and the joins', async () => {
  const { code, failures, tasks } = await planOf([CLUSTER]);
  const task = (name) => tasks.find((each) => each.name === name);
  expect([code, failures]).toEqual([2, []]);
  expect(task('kubeadm init')).toMatchObject({
    changed: ['node1'],
    changes: [{ summary: expect.stringMatching(/^kubeadm init/) }],
  });
  expect(task('kubeadm join').changed).toEqual(['node2', 'node3']);
});

test("cluster.yml builds a cluster, with Ansible's recap", async () => {
  expect(counts(await apply(CLUSTER))).toEqual(['16 12 0', '13 11 0', '13 11 0']);
  expect(await readyNodes()).toEqual(['node1', 'node2', 'node3']);
  expect(counts(await apply(CLUSTER))).toEqual(['15 0 0', '12 0 0', '12 0 0']);
});
