import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFailed, test, vi } from 'vitest';
import { GATEWAY } from '../../../src/lab/network.ts';
import { currentVariables, lacksMicromamba, OLDER, printTrouble, publishCurrent } from '../support/current.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const SHIM = '/usr/local/bin/containerd-shim-noted-v1';

/** A shim of its own, which notes that it ran. */
function notedRuntime(rig, folder = '/usr/local/bin') {
  const name = join(rig.inventory, 'containerd-shim-noted-v1');
  writeFileSync(name, '#!/bin/sh\ntouch /run/noted\nexec /usr/local/bin/containerd-shim-runc-v2 "$@"\n');
  return {
    type: 'io.containerd.noted.v1',
    content: [{ name, path: folder, tag: 'file', mode: '0755' }],
    overhead: { cpu: 0.01 },
    tolerations: [{ key: 'sandbox', operator: 'Exists' }],
  };
}

async function runPod(rig, node, runtime) {
  onTestFailed(() => printTrouble([node]));
  const spec = JSON.stringify({ spec: { runtimeClassName: runtime, terminationGracePeriodSeconds: 0 } });
  // The namespace's service account comes a moment after the cluster.
  const run = () => rig.kubectl(`run ${runtime} --image busybox --overrides '${spec}' -- sleep 3600`);
  await vi.waitFor(run, { timeout: 60_000, interval: 2000 });
  await rig.kubectl(`wait pod/${runtime} --for condition=Ready --timeout 90s`);
}

async function expectEmptyPlan(rig) {
  const { code, tasks, failures } = await rig.plan('site');
  expect(code, JSON.stringify({ tasks, failures }, null, 1)).toBe(0);
}

describe('on one node', () => {
  const rig = new Rig();
  const crun = { packages: ['crun'] };
  let node = '';
  const give = (runtimes) => rig.set({ cluster_wait_seconds: 180, containerd_runtimes: runtimes });

  beforeAll(async () => {
    [node] = await rig.boot(1);
    rig.regroup({ masters: [node] });
  });
  afterAll(() => rig.close());

  test('preflight says where it looked for a program that nothing brings', async () => {
    give({ crun: null });
    const { code, stdout, stderr } = await rig.slipway(['run', 'site']);
    expect([code, stdout + stderr]).toEqual([2, expect.stringMatching(/libexec\/crun.*\/usr\/bin\/crun.*No host/s)]);
  });

  test('a bare host has a plan, offline too', async () => {
    give({ noted: notedRuntime(rig) });
    for (const flags of [[], ['--offline']]) {
      const { code, tasks, failures } = await rig.plan('site', ...flags);
      expect([code, failures]).toEqual([2, []]);
      const changes = tasks.flatMap((task) => task.changes);
      expect(changes.find(({ path }) => path?.endsWith('/config.toml')).diff).toContain(`runtime_path = "${SHIM}"`);
      expect(changes.map(({ summary }) => summary)).toContain('create RuntimeClass noted');
    }
    give({ crun });
    const { code, failures } = await rig.plan('site');
    expect([code, failures]).toEqual([2, []]);
  });

  test('pods run under their runtimes', async () => {
    give({ crun, noted: notedRuntime(rig) });
    await rig.apply('site');
    await runPod(rig, node, 'crun');
    const id = await rig.kubectl("get pod crun --output 'jsonpath={.status.containerStatuses[0].containerID}'");
    const state = await lab.sh(node, `crun --root /run/containerd/runc/k8s.io state ${id.split('//')[1]}`);
    expect(JSON.parse(state).status).toBe('running');
    expect(await rig.kubectl("get pod crun --output 'jsonpath={.spec.nodeSelector}'")).toContain(
      'runtime.slipway/crun',
    );
    await runPod(rig, node, 'noted');
    await lab.sh(node, 'test -e /run/noted');
  });

  test('a second run changes nothing, and the plan is empty', async () => {
    expect((await rig.apply('site')).recap[node].changed).toBe(0);
    await expectEmptyPlan(rig);
  });

  test('a RuntimeClass that was edited is put right', async () => {
    await rig.kubectl(`patch runtimeclass crun --type merge --patch '{"scheduling":null}'`);
    await rig.apply('workers');
    expect(await rig.kubectl("get runtimeclass crun --output 'jsonpath={.scheduling}'")).toContain(
      'runtime.slipway/crun',
    );
  });

  test('a program that pods still need is not removed', async () => {
    give({});
    const { code, stdout, stderr } = await rig.slipway(['run', 'cgroups']);
    expect([code, stdout + stderr]).toEqual([2, expect.stringContaining(`Containers still run under ${SHIM}`)]);
  });

  test("all is undone when the setting goes, and the user's own RuntimeClass stays", async () => {
    await rig.kubectl('delete pods --all');
    await vi.waitFor(() => lab.sh(node, `! grep -qs noted /run/containerd/*.task/*/*/shim-binary-path`), {
      timeout: 90_000,
      interval: 2000,
    });
    const own = { apiVersion: 'node.k8s.io/v1', kind: 'RuntimeClass', metadata: { name: 'own' }, handler: 'runc' };
    await rig.kubectl(`create --filename - <<END\n${JSON.stringify(own)}\nEND`);
    await rig.apply('site');
    expect(await rig.kubectl('get runtimeclasses --output name')).toBe('runtimeclass.node.k8s.io/own\n');
    expect(await rig.kubectl('get nodes --show-labels')).not.toContain('runtime.slipway');
    const left = 'cat /etc/containerd/config.toml; ls /usr/local/bin /etc/slipway /var/lib/slipway/receipts';
    expect(await lab.sh(node, left)).not.toMatch(/crun|noted|containerd_runtimes|runtime-classes/);
    await expectEmptyPlan(rig);
  });
});

describe.skipIf(lacksMicromamba)('from containerd 1 to 2', () => {
  const rig = new Rig();
  afterAll(() => rig.close());

  test('an upgrade keeps runtimes and mirrors, and a purge removes them', async () => {
    const [[node]] = await Promise.all([rig.boot(1), publishCurrent()]);
    rig.regroup({ masters: [node] });
    const variables = {
      ...currentVariables(OLDER),
      kubeadm_skip_phases: ['addon/coredns'],
      containerd_runtimes: { noted: notedRuntime(rig) },
      containerd_registry_mirrors: { 'only.example': { server: `http://${GATEWAY}:5000` } },
    };
    rig.set({ ...variables, containerd_version: '1.6.20' });
    await rig.apply('site');
    await rig.controlPlaneIsReady();
    rig.set({ ...variables, upgrade_backup: false });
    await rig.apply('upgrade');
    await runPod(rig, node, 'noted');

    const elsewhere = { ...notedRuntime(rig, '/usr/local/libexec'), type: undefined, binary: 'runc' };
    const runtimes = {
      ...variables.containerd_runtimes,
      elsewhere: { ...elsewhere, shim: 'containerd-shim-noted-v1' },
    };
    rig.set({ ...variables, containerd_runtimes: runtimes });
    await rig.apply('site');
    await lab.sh(node, 'rm /run/noted');

    expect(await lab.sh(node, 'ctr version; cat /etc/containerd/config.toml')).toMatch(
      /Server:\s+Version: +v?2\..*version = 3/s,
    );
    await runPod(rig, node, 'elsewhere');
    await lab.sh(node, 'test -e /run/noted; crictl pull only.example/library/busybox:latest');
    await expectEmptyPlan(rig);

    await rig.apply('reset', '-e', JSON.stringify({ reset_purge: true, confirm: 'reset' }));
    const left = `find /etc /usr/local /var/lib -name '*noted*' -o -name certs.d -o -name 'containerd_r*' -o -name '*runtime-classes'`;
    expect(await lab.sh(node, left)).toBe('');
  });
});
