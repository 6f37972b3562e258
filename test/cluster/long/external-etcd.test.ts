import { afterAll, beforeAll, expect, test } from 'vitest';
import { WITH_ETCDCTL } from '../../../src/modules/kubernetes/etcd/etcdctl.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

const rig = new Rig();
let [master, first, second, third]: string[] = [];

const set = (variables = {}) => rig.set({ cluster_wait_seconds: 120, ...variables });
const etcdctl = (node, args) => lab.sh(node, `${WITH_ETCDCTL}\netcdctl ${args}`);
const hasNote = async (node) =>
  (await etcdctl(node, 'get --keys-only /registry/configmaps/default/note')).trim() !== '';
const startedAt = async (node) =>
  Number(await lab.sh(node, 'systemctl show --value -p ExecMainStartTimestampMonotonic etcd'));

/** The id of each member that votes, by name. */
async function voters(node) {
  const rows = (await etcdctl(node, 'member list'))
    .trim()
    .split('\n')
    .map((line) => line.split(', '));
  return Object.fromEntries(rows.filter((row) => row[5] === 'false').map(([id, , name]) => [name, id]));
}

async function refusal(...args) {
  const { code, stdout, stderr } = await rig.slipway(['run', ...args]);
  expect(code, stdout + stderr).toBe(2);
  return stdout + stderr;
}

beforeAll(async () => {
  [master, first, second, third] = await rig.boot(4);
  rig.regroup({ masters: [master], workers: [], etcd: [first, second] });
  set();
});
afterAll(() => rig.close());

test('a plan for bare nodes lists the members, and leaves them bare', async () => {
  const { status, tasks, failures, warnings } = await rig.plan('site');
  expect([status, failures]).toEqual(['changes', []]);
  const starts = tasks.flatMap(({ changes }) => changes).filter(({ summary }) => summary === 'start etcd');
  expect(starts.flatMap(({ hosts }) => hosts)).toEqual([first, second]);
  expect(warnings.join()).toContain('etcd has 2 members');
  expect(await lab.sh(first, 'ls -d /etc/etcd /etc/kubernetes 2>/dev/null || :')).toBe('');
});

test('a new etcd is not started on some of its hosts', async () => {
  expect(await refusal('etcd', '--limit', second)).toContain(`this run lacks ${first}`);
});

test('a cluster comes up, and keeps its objects in the external etcd', async () => {
  const { stdout, stderr } = await rig.apply('site', '-vvv', '--diff');
  expect(stdout + stderr).not.toContain('PRIVATE KEY');
  expect(await rig.readyNodes()).toEqual([master]);
  expect(Object.keys(await voters(first)).sort()).toEqual([first, second].sort());
  expect(await lab.sh(master, 'ls /etc/kubernetes/manifests')).not.toContain('etcd');
  expect(await lab.sh(master, 'ls /etc/kubernetes/pki/etcd')).toBe('ca.crt\n');
  expect(await lab.sh(first, 'stat -c %a /etc/kubernetes/pki/etcd/*.key /var/lib/etcd | uniq')).toBe('600\n700\n');

  expect(await hasNote(second)).toBe(false);
  await rig.kubectl('create configmap note');
  expect(await hasNote(second)).toBe(true);
});

test('a client without a certificate is refused', async () => {
  const ask = (login) =>
    lab.sh(
      master,
      `cd /etc/kubernetes/pki; curl -sS --cacert etcd/ca.crt ${login} https://${addressOf(first)}:2379/version`,
    );
  expect(await ask('--cert apiserver-etcd-client.crt --key apiserver-etcd-client.key')).toContain('3.4.23');
  await expect(ask('')).rejects.toThrow(/curl: \((16|35|55|56)\)/);
});

test('the plan is then empty, and verify covers the members', async () => {
  expect(await rig.plan('site')).toMatchObject({ code: 0, tasks: [] });
  const { stdout } = await rig.slipway(['verify', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'intact', hosts: [master, first, second], withoutReceipts: [] });
});

test('a member that is listed first joins, and the API server learns of it', async () => {
  const before = await Promise.all([first, second].map(startedAt));
  rig.regroup({ masters: [master], workers: [], etcd: [third, first, second] });
  const { tasks } = await rig.plan('site');
  expect(JSON.stringify(tasks)).toContain(`etcd has promoted ${third}`);
  await rig.apply('site');
  expect(Object.keys(await voters(third))).toHaveLength(3);
  expect(await hasNote(third)).toBe(true);
  expect(await Promise.all([first, second].map(startedAt))).toEqual(before);
  expect(await lab.sh(master, 'grep etcd-servers /etc/kubernetes/manifests/kube-apiserver.yaml')).toContain(
    addressOf(third),
  );
});

test('a setting restarts one member after another', async () => {
  set({ etcd_config: { 'quota-backend-bytes': 3_000_000_000 } });
  await rig.apply('etcd');
  const times = await Promise.all([third, first, second].map(startedAt));
  expect(times).toEqual(times.toSorted((one, other) => one - other));
  for (const node of [third, first, second])
    expect(await lab.sh(node, 'curl -s 127.0.0.1:2381/metrics | grep ^etcd_server_quota_backend')).toContain('3e+09');
});

test('a setting that etcd does not start with is put back, and reaches no other member', async () => {
  const before = await Promise.all([first, second].map(startedAt));
  set({ etcd_config: { 'quota-bytes': 1 } });
  expect(await refusal('etcd')).toContain('etcd has no setting quota-bytes');
  set({ etcd_config: { 'heartbeat-interval': 5000 } });
  expect(await refusal('etcd')).toContain(`etcd on ${third} is not healthy with the new settings`);
  expect(await lab.sh(third, 'cat /etc/etcd/etcd.yml')).not.toContain('heartbeat');
  expect(await Promise.all([first, second].map(startedAt))).toEqual(before);
  set({ etcd_config: { 'quota-backend-bytes': 3_000_000_000 } });
});

test('a skipped minor, a downgrade and a move to stacked etcd are refused', async () => {
  expect(await refusal('etcd', '-e', 'etcd_version=3.6.14')).toContain('first to 3.5');
  expect(await refusal('etcd', '-e', 'etcd_version=3.4.13')).toContain('not downgraded');
  rig.regroup({ masters: [master], workers: [] });
  expect(await refusal('site')).toContain('A move between stacked and external etcd');
});

test('a member that lost its data comes back as a new one, and the control plane joins after it', async () => {
  const before = await voters(second);
  await lab.sh(first, 'systemctl stop etcd; rm -r /var/lib/etcd; systemctl start etcd');
  rig.regroup({ masters: [master], workers: [], etcd: [master, first, second, third] });
  await rig.apply('etcd');
  const after = await voters(first);
  expect(Object.keys(after)).toHaveLength(4);
  expect([after[first] === before[first], after[second] === before[second]]).toEqual([false, true]);
  expect(await hasNote(first)).toBe(true);
});

test('members that have all stopped are started again', async () => {
  await Promise.all([master, first, second, third].map((node) => lab.sh(node, 'systemctl stop etcd')));
  await rig.apply('etcd');
  expect(await hasNote(master)).toBe(true);
  expect(await rig.plan('etcd')).toMatchObject({ code: 0, tasks: [] });
});

test('a reset does not leave a member behind, and takes all of etcd away', async () => {
  expect(await refusal('reset', '-e', 'confirm=reset', '--limit', 'masters')).toContain('Reset the group `etcd` too');
  await rig.apply('reset', '-e', 'confirm=reset');
  const left = 'ls -d /var/lib/etcd /etc/etcd /etc/kubernetes/pki 2>/dev/null; systemctl is-active etcd || true';
  for (const node of [master, first]) expect(await lab.sh(node, `set +e; ${left}`)).toBe('inactive\n');
});
