import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { openArchive } from '../../../src/modules/kubernetes/backup/archive.ts';
import { expectNothingToDo, noteIn, restoring } from '../support/backup.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

const PATIENCE = { timeout: 90_000, interval: 1000 };

const rig = new Rig();
const settings = { cluster_wait_seconds: 120 };
let [first, worker, second, archive] = ['', '', '', ''];

async function startPod(name) {
  const spec = JSON.stringify({ spec: { nodeName: worker } });
  await vi.waitFor(() => rig.kubectl(`run ${name} --image=busybox --overrides='${spec}' -- sleep 9999`), PATIENCE);
  await rig.kubectl(`wait pod/${name} --for=condition=Ready --timeout=90s`);
}

beforeAll(async () => {
  [first, worker, second] = await rig.boot(3);
  rig.regroup({ masters: [first], workers: [worker] });
  rig.set({ ...settings, backup_schedule: 'daily', backup_keep: 2 });
  await rig.apply('site');
  await rig.kubectl('create configmap note --from-literal=text=kept');
  await startPod('old');
});
afterAll(() => rig.close());

test('a schedule that systemd does not take is refused by preflight', async () => {
  const { code, stdout } = await rig.slipway(['run', 'site', '-e', 'backup_schedule=sometimes']);
  expect(code).toBe(2);
  expect(stdout).toMatch(/backup_schedule is 'sometimes'.*\[variables\]/);
});

test('a backup is one private archive beside the inventory, and leaves nothing on the node', async () => {
  const plan = await rig.slipway(['plan', 'backup']);
  expect(plan.stdout).toContain('backups/backup-TIME.tar.gz');
  expect(readdirSync(rig.inventory)).not.toContain('backups');

  const { stdout } = await rig.apply('backup');
  const names = readdirSync(join(rig.inventory, 'backups'));
  expect(names).toHaveLength(1);
  archive = join(rig.inventory, 'backups', names[0]);
  expect(stdout).toContain(archive);
  expect(statSync(archive).mode & 0o777).toBe(0o600);
  expect((await openArchive(archive)).manifest).toMatchObject({
    kubernetes_version: '1.20.2',
    endpoint: `${addressOf(first)}:6443`,
    pod_subnet: '10.244.0.0/16',
    service_subnet: '10.96.0.0/12',
    cluster_domain: 'cluster.local',
  });
  expect(await lab.sh(first, "find /var/lib /var/lib/etcd -maxdepth 1 -name '*slipway-backup*'")).toBe('');
});

test('the timer writes the same format, keeps the newest, and goes with its variable', async () => {
  const listing = await lab.sh(
    first,
    `systemctl is-active --quiet slipway-backup.timer
        for _ in 1 2 3; do systemctl start slipway-backup || journalctl -u slipway-backup >&2; sleep 1; done
        stat -c '%a %n' /var/backups/slipway/*`,
  );
  expect(listing).toMatch(/^(600 \S+\n){2}$/);
  const copy = join(rig.inventory, 'timed.tar.gz');
  writeFileSync(copy, await lab.sh(first, `base64 ${listing.trim().split(' ').at(-1)}`), 'base64');
  expect([...(await openArchive(copy)).files.keys()].sort()).toEqual(
    [...(await openArchive(archive)).files.keys()].sort(),
  );
  await expectNothingToDo(rig);

  rig.set(settings);
  await rig.apply('control-plane');
  expect(await lab.sh(first, "systemctl list-unit-files 'slipway-backup*' --no-legend || :")).toBe('');
});

test('a damaged archive, other settings or no confirmation stop a restore before a bare host is touched', async () => {
  await lab.kill(first);
  rig.regroup({ masters: [second], workers: [worker] });
  const state = () =>
    Promise.all(
      [second, worker].map((node) =>
        lab.sh(node, "find /etc /usr/local /opt -type f -printf '%p %T@\\n'; pidof kubelet || :"),
      ),
    );
  const before = await state();
  const damaged = join(rig.inventory, 'damaged.tar.gz');
  writeFileSync(damaged, readFileSync(archive).subarray(0, -100));
  for (const [args, words] of [
    [restoring(damaged), 'it is cut short'],
    [[...restoring(archive), '-e', 'service_subnet=10.100.0.0/16'], "the backup's is 10.96.0.0/12"],
    [restoring(archive).slice(0, -2), 'confirm=restore'],
  ]) {
    const { code, stdout, stderr } = await rig.slipway(['run', ...args]);
    expect(stdout + stderr).toContain(words);
    expect(code).toBe(2);
  }
  const plan = await rig.slipway(['plan', 'restore', '-e', `backup_file=${archive}`]);
  expect(plan.code, plan.stdout + plan.stderr).toBe(0);
  expect(plan.stdout).toContain('kubeadm init');
  expect(await state()).toEqual(before);
});

test('a bare host with another address takes the cluster over, and the worker keeps its pod', async () => {
  const { stdout, stderr } = await rig.apply(...restoring(archive));
  expect(stdout + stderr).toContain(`kubectl delete node ${first}`);
  expect(await noteIn(rig)).toBe('kept');
  await startPod('new');
  expect(await rig.kubectl('get pod old --no-headers')).toMatch(/1\/1 +Running +0 /);
  await expectNothingToDo(rig);
});

test('a running control plane is moved aside, and a worker that the snapshot lacks joins', async () => {
  await rig.kubectl(`delete node ${first} ${worker}`);
  await rig.apply('backup', '-e', `backup_file=${archive}`);
  await rig.kubectl('delete configmap note');
  const plan = await rig.slipway(['plan', ...restoring(archive)]);
  expect(plan.stdout, plan.stderr).toContain('stop the kubelet, and any control plane and etcd');
  expect(plan.stdout).toContain('kubeadm init');

  await rig.apply(...restoring(archive));
  expect(await noteIn(rig)).toBe('kept');
  await lab.sh(second, 'ls /var/lib/slipway-before-restore/*/var/lib/etcd/member/snap/db');
  expect(await rig.kubectl(`get node ${worker} --output=jsonpath={.spec.podCIDR}`)).toMatch(/^10\.244\./);
  await startPod('newer');
  await expectNothingToDo(rig);
});
