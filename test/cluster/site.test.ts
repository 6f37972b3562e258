import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { withWholeNewFiles } from '../../src/engine/plan/new-files.ts';
import { apply, changesIn, fetchFrom, planOf, processesOn, startPod, stateOf } from './support/cluster.ts';
import { lab } from './support/lab.ts';
import { kubectl, readyNodes } from './support/nodes.ts';

// One cluster's story: each test builds on those before it.
const NODES = ['node1', 'node2', 'node3'];
const everyProcess = () => Promise.all(NODES.map(processesOn));
const addresses = {};
const [saved, events, cache] = ['plan.json', 'events.jsonl', 'cache'].map((name) =>
  join(lab.paths.inventory, '..', name),
);
const withEmptyCache = { env: { SLIPWAY_CACHE: cache } };
let planned = {};

beforeAll(() => lab.up(3));
afterAll(() => lab.down());

test('preflight reports every problem at once, and changes nothing', async () => {
  const wrong = { kubernetes_version: '1.38.0', pod_subnet: '10.214.0.0/16', node_name: 'twin' };
  const { code, stdout } = await lab.slipway(['run', 'site', '-e', JSON.stringify(wrong)]);
  expect(code).toBe(2);
  for (const problem of ['needs containerd 2', 'overlaps pod_subnet', 'the same name, twin'])
    expect(stdout).toContain(problem);
  expect(await lab.sh('node2', 'ls -A /usr/local/bin; ls /etc')).not.toMatch(/containerd|kubernetes|cni/);
});

test('a plan on bare nodes exits 2, and leaves them as they were', async () => {
  const before = await Promise.all(NODES.map(stateOf));
  planned = await planOf(['site', '--out', saved], withEmptyCache);
  expect([planned.code, planned.failures]).toEqual([2, []]);
  expect(planned.tasks.flatMap(({ unknown }) => unknown)).toEqual([]);
  expect(await Promise.all(NODES.map(stateOf))).toEqual(before);
});

test('bare hosts become three Ready nodes, from one download of each file', async () => {
  const { code, stdout } = await lab.slipway(
    ['run', 'site', '--plan', saved, '--diff', '--events', events],
    withEmptyCache,
  );
  expect(code, stdout).toBe(0);
  expect(await readyNodes()).toEqual(NODES);
  expect(readFileSync(lab.paths.gatewayLog, 'utf8').match(/amd64\/kubelet$/gm)).toHaveLength(1);
  expect(await lab.sh('node2', 'command -v python3 || echo none')).toBe('none\n');
});

test('the run changed the tasks and files that the plan named, and no others', () => {
  const ends = readFileSync(events, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'task-end');
  const tasksRun = ends.filter(({ status }) => status === 'changed').map(({ host, task }) => `${host} ${task.name}`);
  const tasksPlanned = planned.tasks.flatMap(({ name, changed }) => changed.map((host) => `${host} ${name}`));
  expect(tasksRun.sort()).toEqual(tasksPlanned.sort());

  const isFile = ({ kind }) => kind === 'file';
  // A plan shows a file that one task creates and then edits as one new file.
  const effects = ends.flatMap((end) =>
    withWholeNewFiles((end.items ?? [end]).flatMap((part) => part.effects ?? []).filter(isFile)),
  );
  const changes = planned.tasks
    .flatMap((task) => task.changes)
    .flatMap((change) => change.hosts.map((host) => ({ ...change, host })));
  const [filesRun, filesPlanned] = [effects, changes].map((all) =>
    all
      .filter(isFile)
      .map(({ host, action, path }) => `${host} ${action} ${path}`)
      .sort(),
  );
  expect(filesRun).toEqual(filesPlanned);
  expect(filesRun).toContain('node2 create /usr/local/bin/containerd');
});

test('the next plan is empty, and exits 0', async () => {
  expect(await planOf(['site'])).toMatchObject({ code: 0, status: 'unchanged', tasks: [] });
});

test('the login user and the controller have an admin kubeconfig', async () => {
  const kubeconfig = `${lab.paths.inventory}/.kube/config`;
  const fromController = await lab.run([
    `${lab.paths.mirror}/dl.k8s.io/release/v1.20.2/bin/linux/amd64/kubectl`,
    '--kubeconfig',
    kubeconfig,
    '--cache-dir=',
    'get',
    'nodes',
  ]);
  expect(fromController.stdout).toContain('node3');
  expect(await lab.sh('node1', 'stat -c "%U %a" ~ops/.kube/config; sudo -Hu ops kubectl get nodes')).toMatch(
    /^ops 600\n.*node3/s,
  );
});

test('a pod reaches a pod on another node, directly and through a Service', async () => {
  [addresses.client, addresses.server] = await Promise.all([startPod('client', 'node2'), startPod('server', 'node3')]);
  expect(addresses.server).toMatch(/^10\.244\.13\./);
  await expect.poll(() => fetchFrom('client', addresses.server), { timeout: 30_000 }).toBe('server\n');
  const service = await kubectl('expose pod server --port 80 --output jsonpath={.spec.clusterIP}');
  await expect.poll(() => fetchFrom('client', service), { timeout: 60_000 }).toBe('server\n');
});

test("containers sit in systemd's kubepods slices", async () => {
  const cgroups = await lab.sh(
    'node3',
    `for pid in $(ctr -n k8s.io tasks ls | awk 'NR > 1 { print $2 }'); do grep -E 'name=systemd|^0::' /proc/$pid/cgroup | tail -n 2 | head -n 1; done`,
  );
  const lines = cgroups.trim().split('\n');
  expect(lines.length).toBeGreaterThanOrEqual(4);
  for (const line of lines) expect(line).toMatch(/\/kubepods\.slice\/.*cri-containerd-\w+\.scope$/);
});

test('a second run changes nothing and restarts nothing', async () => {
  const before = await everyProcess();
  expect(changesIn((await apply('playbooks/site.yml')).recap)).toEqual([0, 0, 0]);
  expect(await everyProcess()).toEqual(before);
});

test('a fourth node joins, and no pod on the other three restarts', async () => {
  const before = await everyProcess();
  await lab.add();
  await apply('site', '-e', 'content_download_on=node');
  expect(await readyNodes()).toEqual([...NODES, 'node4']);
  expect(await everyProcess()).toEqual(before);
  expect(readFileSync(lab.paths.gatewayLog, 'utf8')).toMatch(/^10\.214\.0\.14 200 .*amd64\/kubelet$/m);
  const address = await startPod('late', 'node4');
  await expect.poll(() => fetchFrom('client', address), { timeout: 30_000 }).toBe('late\n');
});

test('changing one containerd setting restarts containerd only', async () => {
  const before = await everyProcess();
  expect(changesIn((await apply('site', '-e', 'containerd_log_level=warn')).recap)).toEqual([1, 1, 1, 1]);
  for (const [index, { containerd, ...rest }] of (await everyProcess()).entries()) {
    expect(containerd).not.toBe(before[index].containerd);
    expect(before[index]).toMatchObject(rest);
  }
});

test('a setting that takes the systemd driver away is caught', async () => {
  const cri = { containerd: { runtimes: { runc: { options: { SystemdCgroup: false } } } } };
  const { code, stdout } = await lab.slipway([
    'run',
    'cgroups',
    '-l',
    'node4',
    '-e',
    JSON.stringify({ containerd_cri_config: cri }),
  ]);
  expect([code, stdout]).toEqual([2, expect.stringContaining('SystemdCgroup is not in force')]);
});

test('a restarted node comes back with its routes', async () => {
  await lab.restart('node3');
  const routes = () => lab.sh('node3', 'ip route show proto 83');
  await expect
    .poll(routes, { timeout: 60_000 })
    .toMatch(/^10\.244\.11\.0\/24 via 10\.214\.0\.11 .*10\.244\.14\.0\/24/s);
});
