import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { expectEtcdOf, expectNoChanges, holdersOf, PATIENTLY, showLogsOnFailure } from '../support/ha.ts';
import { lab } from '../support/lab.ts';
import { Rig, spareAddressOf } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
const rig = new Rig();
let [first, second, third, worker, fourth, vip] = [] as string[];

beforeAll(async () => {
  [first, second, third, worker, fourth] = await rig.boot(5);
  vip = spareAddressOf(first);
});
beforeEach(() => showLogsOnFailure([first, second, third, worker, fourth]));
afterAll(() => rig.close());

test('one run makes three control planes behind a virtual IP', async () => {
  rig.regroup({ masters: [first, second, third], workers: [worker] });
  rig.set({ cluster_wait_seconds: 150, control_plane_vip: vip });
  await rig.apply('site');
  await expectEtcdOf(first, second, third);
  expect(await rig.readyNodes()).toEqual([first, second, third, worker]);
});

test('the first is killed while it holds the virtual IP, and the API answers there', async () => {
  if ((await holdersOf(vip, [first])).length === 0) {
    for (const node of [second, third]) await lab.sh(node, 'systemctl stop keepalived');
    await expect.poll(() => holdersOf(vip, [first]), PATIENTLY).toEqual([first]);
    for (const node of [second, third]) await lab.sh(node, 'systemctl start keepalived');
  }
  expect(await holdersOf(vip, [first, second, third])).toEqual([first]);
  await lab.kill(first);
  const ask = `kubectl --kubeconfig /etc/kubernetes/kubelet.conf --request-timeout 3s get --raw /readyz`;
  await expect.poll(() => lab.sh(worker, ask).catch(String), PATIENTLY).toBe('ok');
  // By the time that the first is missed, a worker without the API would be too.
  await expect
    .poll(() => rig.readyNodes(second).catch(String), { ...PATIENTLY, timeout: 150_000 })
    .toEqual([second, third, worker]);
});

test('no control plane is added beside the dead member', async () => {
  rig.regroup({ masters: [first, second, third, fourth], workers: [worker] });
  const { code, stdout } = await rig.slipway(['run', 'site', '--limit', `!${first}`]);
  expect(code, stdout).toBe(2);
  expect(stdout).toContain(`slipway run remove-node -e node=${first}`);
});

test('the dead one is removed, and a new one joins', async () => {
  rig.regroup({ masters: [first, second, third], workers: [worker] });
  await rig.apply('remove-node', '-e', `node=${first}`, '-e', 'confirm=remove-node');
  rig.regroup({ masters: [fourth, second, third], workers: [worker] });
  await rig.apply('site');
  await expectEtcdOf(fourth, second, third);
  expect(await rig.readyNodes()).toEqual([second, third, worker, fourth]);
  await expectNoChanges(rig);
});
