import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  bootWithResolver,
  currentVariables,
  lacksMicromamba,
  NEWER,
  printTrouble,
  publishCurrent,
} from '../support/current.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const STAGES = ['prestart', 'createRuntime', 'createContainer', 'startContainer', 'poststart', 'poststop'];
/** The lab's runc runs poststart when it has created a container, and not, as the OCI spec asks, when it has started it. */
const RUNC_ORDER = ['prestart', 'createRuntime', 'createContainer', 'poststart', 'startContainer', 'poststop'];
const PATIENCE = { timeout: 90_000, interval: 1000 };
const FOLDER = '/var/log/hooks';

/** Notes its stage and the container's id. Only the test's pod has the folder that startContainer writes to. */
const hookFor = (stage) => ({
  path: '/opt/busybox',
  args: [
    'sh',
    '-c',
    `read -r state; id=\${state#*'"id":"'}; [ ! -d ${FOLDER} ] || echo "\${id%%'"'*} $STAGE" >>${FOLDER}/log`,
  ],
  env: { STAGE: stage },
  timeout: 30,
});

const TUNED = {
  containerd_hooks: Object.fromEntries(STAGES.map((stage) => [stage, [hookFor(stage), hookFor(stage)]])),
  containerd_cpus: 1,
  kubelet_reserved_cpus: 0,
};

for (const major of [1, 2]) {
  describe.skipIf(major === 2 && lacksMicromamba)(`hooks and CPUs with containerd ${major}`, () => {
    const rig = new Rig();
    let [node, base, online, tuned] = [];
    const ask = async (script) => (await lab.sh(node, script)).trim();
    const cpusOf = (pid) => ask(`sed -n 's/^Cpus_allowed_list:\\s*//p' /proc/${pid}/status`);
    const CONTAINERD = '$(systemctl show --value -p MainPID containerd)';
    const traces = () =>
      ask('find /etc /run/containerd /var/lib/slipway -maxdepth 4 -name "*tuning*" -o -name "base-spec*" || true');

    async function reservedCpus() {
      const read = (field) => rig.kubectl(`get node ${node} --output 'jsonpath={.status.${field}.cpu}'`);
      return Number(await read('capacity')) - Number(await read('allocatable'));
    }

    async function expectEmptyPlan() {
      const { code, tasks, failures } = await rig.plan('site');
      expect(code, JSON.stringify({ tasks, failures }, null, 1)).toBe(0);
    }

    /** Runs a pod to its end, and gives what its container had, without what differs from pod to pod. */
    async function runPod() {
      const container = {
        name: 'probe',
        image: 'busybox',
        command: ['sleep', '9999'],
        securityContext: { readOnlyRootFilesystem: true },
        volumeMounts: [{ name: 'log', mountPath: FOLDER }],
      };
      const spec = {
        containers: [container],
        volumes: [{ name: 'log', hostPath: { path: FOLDER } }],
        automountServiceAccountToken: false,
        terminationGracePeriodSeconds: 1,
      };
      await vi.waitFor(
        () => rig.kubectl(`run probe --image busybox --overrides '${JSON.stringify({ spec })}'`),
        PATIENCE,
      );
      await rig.kubectl('wait pod/probe --for condition=Ready --timeout 90s');
      const { status, metadata } = JSON.parse(await rig.kubectl('get pod probe --output json'));
      const id = status.containerStatuses[0].containerID.replace('containerd://', '');
      const bundle = `/run/containerd/io.containerd.runtime.v2.task/k8s.io/${id}`;
      const [text, cpus] = await Promise.all([ask(`cat ${bundle}/config.json`), cpusOf(`$(cat ${bundle}/init.pid)`)]);
      await rig.kubectl('delete pod probe');
      const general = text
        .replaceAll(new RegExp(metadata.uid.replaceAll('-', '.'), 'g'), 'POD')
        .replace(/[\da-f]{64}|(?<=probe\/)[\da-f]{8}|(?<=\/proc\/)\d+/g, 'ID');
      const config = JSON.parse(general);
      config.process.env.sort();
      config.mounts.sort((one, other) => one.destination.localeCompare(other.destination));
      return { id, cpus, config, sandbox: JSON.parse(text).annotations['io.kubernetes.cri.sandbox-id'] };
    }

    beforeAll(async () => {
      if (major === 2) await publishCurrent();
      [node] = await bootWithResolver(rig, 1);
      base = major === 2 ? currentVariables(NEWER) : { cluster_wait_seconds: 120 };
      rig.regroup({ masters: [node] });
      cpSync(
        join(lab.paths.current, '../programs/usr/bin/busybox'),
        join(lab.paths.mirror, 'github.com', node, 'busybox'),
      );
      await ask(`curl -fsSo /opt/busybox https://github.com/${node}/busybox; chmod 755 /opt/busybox; mkdir ${FOLDER}`);
      online = await ask('cat /sys/devices/system/cpu/online');
    });
    afterEach(({ task }) => (task.result?.state === 'fail' ? printTrouble([node]) : undefined));
    afterAll(() => rig.close());

    test('what cannot work is refused before any change', async () => {
      rig.set({
        ...base,
        containerd_hooks: { prestart: ['/opt/absent'], startContainer: ['/bin/true'] },
        containerd_cpus: '0,4000',
        containerd_exec_cpus: 0,
        kubelet_reserved_cpus: '1-0',
      });
      const { code, stdout, stderr } = await rig.slipway(['run', 'site']);
      expect(code).toBe(2);
      for (const fault of [
        '/opt/absent is not on the node',
        '/bin/true is not a statically linked program',
        `containerd_cpus names CPU 4000, and the node has ${online} online`,
        "kubelet_reserved_cpus is '1-0', which is no list of CPUs",
        "containerd_exec_cpus needs runc 1.3 or later, and this node's is 1.1.5",
      ])
        expect(stdout + stderr).toContain(fault);
      expect((stdout + stderr).includes('needs containerd 2.1')).toBe(major === 1);
      await ask('[ ! -e /etc/containerd ] && [ ! -e /var/lib/slipway ]');
    });

    test('a bare node comes up with them, and nothing is left to do', async () => {
      rig.set({ ...base, ...TUNED });
      await rig.apply('site');
      expect(await cpusOf(CONTAINERD)).toBe('1');
      expect(await reservedCpus()).toBe(1);
      await expectEmptyPlan();
    });

    test('each stage fires once for a container, in order, and none for its sandbox', async () => {
      tuned = await runPod();
      const log = (await ask(`cat ${FOLDER}/log`)).split('\n').map((line) => line.split(' '));
      const stagesOf = (container) => log.filter(([id]) => id === container).map(([, stage]) => stage);
      expect(stagesOf(tuned.id)).toEqual(RUNC_ORDER);
      expect(tuned.sandbox).toHaveLength(64);
      expect(stagesOf(tuned.sandbox)).toEqual([]);
    });

    test("a container is not held to containerd's CPUs", () => expect(tuned.cpus).toBe(online));

    test.runIf(major === 2)('exec affinity reaches the runtime', async () => {
      // The lab's runc is too old to act on it.
      rig.set({ ...base, ...TUNED, containerd_exec_cpus: { final: 'all' }, preflight_ignore: ['variables'] });
      await rig.apply('cgroups');
      expect((await runPod()).config.process.execCPUAffinity).toEqual({ final: online });
    });

    test('all is undone when the settings go', async () => {
      rig.set(base);
      await rig.apply('site');
      expect(await cpusOf(CONTAINERD)).toBe(online);
      await vi.waitFor(async () => expect(await reservedCpus()).toBe(0), PATIENCE);
      expect(await traces()).toBe('');
      await expectEmptyPlan();
    });

    test('the hooks and their program were all that a container got in addition', async () => {
      const { hooks, mounts, ...rest } = tuned.config;
      const { config } = await runPod();
      expect(Object.keys(hooks)).toEqual(STAGES);
      expect({ ...rest, mounts: mounts.filter(({ source }) => source !== '/opt/busybox') }).toEqual(config);
    });

    test('a running node takes them up, and a purge removes them', async () => {
      rig.set({ ...base, ...TUNED });
      await rig.apply('cgroups');
      expect(await cpusOf(CONTAINERD)).toBe('1');
      await rig.apply('reset', '-e', 'confirm=reset reset_purge=true');
      expect(await traces()).toBe('');
    });
  });
}
