import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  bootWithResolver,
  currentVariables,
  lacksMicromamba,
  NEWER,
  printTrouble,
  publishCurrent,
} from '../support/current.ts';
import { lab } from '../support/lab.ts';
import { Rig, spareAddressOf } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
describe.skipIf(lacksMicromamba)('Kubernetes 1.34 with containerd 2 (needs micromamba)', () => {
  let rig: Rig;
  let nodes: string[] = [];
  const confirmed = (job, ...args) => rig.apply(job, '-e', `confirm=${job}`, ...args);
  const expectEmptyPlan = async () => expect(await rig.plan('site')).toMatchObject({ status: 'unchanged', tasks: [] });

  beforeAll(async () => {
    rig = new Rig();
    await publishCurrent();
    nodes = await bootWithResolver(rig, 2);
    rig.regroup({ masters: [nodes[0]] });
    rig.set(currentVariables(NEWER));
    await rig.apply('site');
  });
  beforeEach(({ onTestFailed }) => onTestFailed(() => printTrouble(nodes)));
  afterAll(() => rig.close());

  test('a single node gets a virtual IP and a second control plane', async () => {
    const vip = spareAddressOf(nodes[0]);
    rig.regroup({ masters: nodes });
    rig.set({ ...currentVariables(NEWER), control_plane_vip: vip });
    await rig.apply('site');
    expect(await rig.readyNodes(nodes[1])).toEqual(nodes);
    for (const node of nodes) expect(await rig.kubectl('config view', node)).toContain(`https://${vip}:`);
    await expectEmptyPlan();
  });

  test("every certificate is renewed, the super-admin's too", async () => {
    const digests = async () =>
      (await lab.sh(nodes[0], 'cd /etc/kubernetes; sha256sum super-admin.conf pki/apiserver.crt')).trim().split('\n');
    const before = await digests();
    await rig.apply('certs', '-e', 'certs_renew=all');
    for (const digest of await digests()) expect(before).not.toContain(digest);
    expect(await rig.readyNodes()).toEqual(nodes);
  });

  test('the second control plane is removed', async () => {
    await confirmed('remove-node', '-e', `node=${nodes[1]}`);
    rig.regroup({ masters: [nodes[0]] });
    expect(await rig.kubectl('get nodes --output name')).toBe(`node/${nodes[0]}\n`);
  });

  test('a backup outlasts a reset', async () => {
    const file = ['-e', `backup_file=${join(rig.inventory, 'backup.tar.gz')}`];
    await rig.kubectl('create configmap kept --from-literal=word=anchor');
    await rig.apply('backup', ...file);
    await confirmed('reset');
    expect(await lab.sh(nodes[0], 'ctr --namespace k8s.io containers ls --quiet; find /etc -name "*admin.conf"')).toBe(
      '',
    );
    await confirmed('restore', ...file);
    expect(await rig.kubectl('get configmap kept --output jsonpath={.data.word}')).toBe('anchor');
    await rig.apply('smoke');
    await expectEmptyPlan();
  });
});
