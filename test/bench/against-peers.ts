import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/base/paths.ts';
import { lab } from '../cluster/support/lab.ts';
import { countsIn, readyNodes } from '../cluster/support/nodes.ts';
import { measure, playbook, work } from './measure.ts';

export const [CLUSTER, TASKS] = ['cluster.yml', 'tasks.yml'].map((name) => packagePath('test/baseline', name));
export const FULL = { python: true, packages: true };
const NODES = ['node1', 'node2', 'node3'];

export async function tasks({ results, runners }) {
  await lab.up(3, FULL);
  const trees = new Set();
  for (const runner of runners) {
    await Promise.all(NODES.map((node) => lab.sh(node, 'rm -rf /opt/bench')));
    for (const [which, counts] of Object.entries({ 'first run': '11 5 0', 're-run': '11 0 0' })) {
      const { stdout, seconds } = await playbook(runner, [TASKS]);
      assert.deepEqual(countsIn(stdout), Array(3).fill(counts));
      results.add(`tasks.yml, ${which}, ${runner} (s)`, seconds);
    }
    trees.add(await lab.sh('node3', "cd /opt/bench && { find . -printf '%p %m %u\\n'; grep -r . .; } | sort"));
  }
  assert.equal(trees.size, 1, 'the runners left different files');
}

export async function cluster({ results, runners }) {
  await lab.up(3, FULL);
  const builder = runners.includes('Ansible') ? 'Ansible' : 'Slipway';
  const built = await playbook(builder, [CLUSTER]);
  assert.deepEqual([countsIn(built.stdout), await readyNodes()], [['16 12 0', '13 11 0', '13 11 0'], NODES]);
  results.add(`cluster.yml, bare nodes, ${builder} (s)`, built.seconds);
  for (const runner of runners) {
    const { stdout, seconds } = await playbook(runner, [CLUSTER]);
    assert.deepEqual(countsIn(stdout), ['15 0 0', '12 0 0', '12 0 0']);
    results.add(`cluster.yml, re-run, ${runner} (s)`, seconds);
  }
}

export async function site({ results }) {
  await lab.up(3, FULL);
  const emptyCache = { SLIPWAY_CACHE: mkdtempSync(join(work, 'cache')) };
  const built = await playbook('Slipway', ['site'], emptyCache);
  assert.deepEqual(await readyNodes(), NODES);
  results.add('site.yml, bare nodes, Slipway (s)', built.seconds);

  const again = await playbook('Slipway', ['site'], emptyCache);
  assert.match(again.stdout, /(changed=0 .*\n.*){3}/);
  results.add('site.yml, re-run, Slipway (s)', again.seconds);
  // It exits 0 only for an empty plan.
  results.add(
    'site.yml, plan, Slipway (s)',
    (await measure(['slipway', 'plan', 'site', '--detailed-exitcode'], emptyCache)).seconds,
  );
}

export function compareWithPeers(results) {
  const ratio = (over, under) => results.of(`${over} (s)`) / results.of(`${under} (s)`);
  const faster = (what, target, peers = what) =>
    results.atLeast(`${what}: times faster than Mitogen`, ratio(`${peers}, Mitogen`, `${what}, Slipway`), target);
  faster('tasks.yml, re-run', 12);
  faster('tasks.yml, first run', 6);
  faster('cluster.yml, re-run', 6);
  faster('site.yml, re-run', 12, 'cluster.yml, re-run');
  faster('site.yml, plan', 12, 'cluster.yml, re-run');
  results.atMost(
    "site.yml, bare nodes: share of Ansible's time",
    ratio('site.yml, bare nodes, Slipway', 'cluster.yml, bare nodes, Ansible'),
    0.5,
  );
}
