import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { slipway } from '../support/cli.ts';
import { lab } from './support/lab.ts';
import { kubectl, readyNodes } from './support/nodes.ts';

const workspace = mkdtempSync(join(tmpdir(), 'slipway-jenkins-'));
const inWorkspace = (path: string) => join(workspace, path);
const read = (path: string) => readFileSync(inWorkspace(path), 'utf8');

/** A project from `slipway init` with the lab's hosts. The user and the key are left to the credential. */
beforeAll(async () => {
  await Promise.all([lab.up(3), slipway(['init'], { cwd: workspace })]);
  const hosts = readFileSync(join(lab.paths.inventory, 'hosts'), 'utf8');
  writeFileSync(inWorkspace('inventory/hosts'), hosts.replace(/\[all:vars\].*/s, ''));
  cpSync(packagePath('inventory/lab/group_vars'), inWorkspace('inventory/group_vars'), { recursive: true });
  cpSync(lab.paths.knownHosts, inWorkspace('known_hosts'));
  // The lab reaches no registry, so this fills npm's cache for the pipeline's own install.
  for (const command of [['install', '--package-lock-only'], ['ci']])
    execFileSync('npm', [...command, '--ignore-scripts', '--prefer-offline', '--no-audit'], { cwd: workspace });
});

afterAll(async () => {
  rmSync(workspace, { recursive: true });
  await lab.down();
});

async function build(params) {
  const credentials = { 'slipway-ssh-key': { username: 'ops', keyFile: lab.paths.key } };
  const driver = ['groovy', packagePath('test/cluster/support/jenkins.groovy')];
  const { code, stdout, stderr } = await lab.run(
    ['env', '-u', 'ANSIBLE_INVENTORY', ...driver, JSON.stringify({ params, credentials, approves: true })],
    { cwd: workspace, env: { npm_config_offline: 'true' } },
  );
  return { code, log: stdout + stderr, marks: stdout.match(/^\[(start|end|input)\] .*/gm) };
}

test('a plan-only build takes parameters as data, and stops after the plan', async () => {
  const INVENTORY = `it's "$(touch hacked)" \`touch hacked\``;
  cpSync(inWorkspace('inventory'), inWorkspace(INVENTORY), { recursive: true });
  const { code, log, marks } = await build({ INVENTORY, LIMIT: 'all,!node3,!$(>hacked)', PLAN_ONLY: true });
  expect(code, log).toBe(0);
  expect(marks).toEqual(['[start] Install', '[end] Install', '[start] Plan', '[end] Plan']);
  expect(log).toContain('[archived] [reports/plan.json, reports/plan.txt]');
  expect(read('reports/plan.txt')).toMatch(/kubeadm init.*kubeadm join/s);
  expect(existsSync(inWorkspace('hacked'))).toBe(false);
  expect(await lab.sh('node1', 'ls -A /usr/local/bin')).not.toContain('kubeadm');
});

test('a first build, once approved, makes a cluster in parallel stages and tries it', async () => {
  const { code, log, marks } = await build({});
  expect(code, log).toBe(0);
  const after = (mark, count) => marks.slice(marks.indexOf(mark) + 1, marks.indexOf(mark) + 1 + count).sort();
  const started = (...stages) => stages.map((stage) => `[start] ${stage}`).sort();
  expect(after('[start] Approve', 1)).toEqual(['[input] Apply this plan?']);
  expect(after('[start] Prepare', 5)).toEqual(started('System', 'containerd', 'cgroups', 'Kubernetes', 'etcd'));
  expect(after('[start] Cluster', 2)).toEqual(started('Control plane', 'Workers'));
  expect(await readyNodes()).toEqual(['node1', 'node2', 'node3']);

  expect(/^\[junit\] .*/m.exec(log)[0].match(/\.xml/g)).toHaveLength(9);
  expect(read('reports/smoke.xml')).toContain('Every pod reaches a Service');
  expect(await kubectl('get pods,services,serviceaccounts --output name')).not.toContain('smoke');
  expect(existsSync(inWorkspace('inventory/.kube'))).toBe(false);
});

test('a plan of the smoke test lists its commands, and starts nothing', async () => {
  const created = () => kubectl('get events --field-selector reason=Scheduled --output name');
  const before = await created();
  const { code, stdout } = await lab.slipway(['plan', 'smoke', '--detailed-exitcode']);
  expect(code, stdout).toBe(2);
  expect(stdout).toMatch(/kubectl create.*Remove the pods.*kubectl delete/s);
  expect(await created()).toBe(before);
});

test('the smoke test names the nodes between which a route is gone, and still cleans up', async () => {
  await lab.sh('node2', 'ip route del 10.244.13.0/24');
  const { code, stdout } = await lab.slipway(['run', 'smoke', '-e', 'smoke_traffic_seconds=0']);
  expect(code, stdout).toBe(2);
  expect(stdout).toMatch(/node2 to node3 .*systemctl restart slipway-routes/s);
  expect(stdout).not.toContain('node1 to node2');
  expect(await kubectl('get pods,services,serviceaccounts --output name')).not.toContain('smoke');
});
