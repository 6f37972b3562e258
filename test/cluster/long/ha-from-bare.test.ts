import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { expectEtcdOf, expectNoChanges, holdersOf, PATIENTLY, showLogsOnFailure } from '../support/ha.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig, spareAddressOf } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
const rig = new Rig();
let masters: string[];
let vip: string;

beforeAll(async () => {
  masters = await rig.boot(3);
  vip = spareAddressOf(masters[0]);
  rig.regroup({ masters });
  rig.set({ cluster_wait_seconds: 150, control_plane_vip: vip });
});
beforeEach(() => showLogsOnFailure(masters));
afterAll(() => rig.close());

test('one run makes three control planes behind a virtual IP', async () => {
  await rig.apply('site');
  await expectEtcdOf(...masters);
  expect(await rig.readyNodes()).toEqual(masters);
  await expectNoChanges(rig);
});

test('the virtual IP leaves a node whose haproxy is dead', async () => {
  const [holder] = await holdersOf(vip, masters);
  await lab.sh(holder, 'systemctl stop haproxy');
  await expect.poll(() => holdersOf(vip, masters), PATIENTLY).toEqual([expect.not.stringMatching(`^${holder}$`)]);
  await expect.poll(() => rig.kubectl('--request-timeout 3s get --raw /readyz').catch(String), PATIENTLY).toBe('ok');
});

test('a first control plane that was wiped joins the same cluster, in place of its earlier member', async () => {
  const identity = () => rig.kubectl('get namespace kube-system --output jsonpath={.metadata.uid}');
  const before = await identity();
  await lab.sh(masters[0], 'systemctl stop kubelet; rm -rf /etc/kubernetes /var/lib/etcd /var/lib/kubelet/pki');
  await lab.restart(masters[0]);
  await rig.apply('site');
  expect(await identity()).toBe(before);
  await expectEtcdOf(...masters);
});

test('the virtual IP stays while it is the endpoint, and goes once the API has moved', async () => {
  rig.set({ cluster_wait_seconds: 150 });
  const { status, warnings } = await rig.plan('site');
  expect([status, warnings]).toEqual(['unchanged', [expect.stringContaining(`${vip} stays`)]]);

  rig.set({ cluster_wait_seconds: 150, control_plane_endpoint: addressOf(masters[1]) });
  const { stdout, stderr } = await rig.apply('site');
  expect(stdout + stderr).toContain(`through ${masters[1]} alone`);
  expect(await holdersOf(vip, masters)).toEqual([]);
  expect(await rig.readyNodes()).toEqual(masters);
  await expectNoChanges(rig);
});
