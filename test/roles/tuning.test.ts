import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { makePlan } from '../../src/engine/plan/make-plan.ts';
import { loadProject } from '../../src/engine/project.ts';
import { scratch } from '../support/scratch.ts';

const DROP_IN = '/etc/systemd/system/containerd.service.d/tuning.conf';
const SCRIPT = '/etc/containerd/base-spec.sh';
const CONFIG = '/etc/containerd/config.toml';

/** The offline plan for one node with eight CPUs. */
async function planned(variables, playbook = 'cgroups', hostVariables = '') {
  const dir = scratch({ hosts: `[masters]\ncp ansible_host=192.0.2.10 ansible_processor_vcpus=8 ${hostVariables}` });
  const project = await loadProject({
    playbooks: [packagePath(`playbooks/${playbook}.yml`)],
    cwd: dir,
    env: { HOME: dir },
    settings: { inventory: ['hosts'] },
    extraVars: [JSON.stringify(variables)],
  });
  const { plan } = await makePlan(project, { offline: true, listener() {} });
  const changes = plan.tasks.flatMap((task) => task.changes);
  const textOf = (path) =>
    changes.find((change) => change.path === path)?.diff.replace(/^(---|\+\+\+|@@).*\n|^\+/gm, '');
  return { failures: JSON.stringify(plan.failures), paths: changes.map(({ path }) => path), textOf, plan };
}

const DEFAULTS = {
  ociVersion: '1.2.1',
  process: { cwd: '/', rlimits: [{ type: 'RLIMIT_NOFILE', hard: 1024, soft: 1024 }], noNewPrivileges: true },
  mounts: [{ destination: '/proc', options: ['nosuid'] }],
  linux: { maskedPaths: ['/proc/kcore'] },
};

/** Runs the script beside a `ctr` that prints the given text. */
function runScript(script, printed = JSON.stringify(DEFAULTS, null, 4)) {
  const dir = scratch({ script, printed });
  writeFileSync(join(dir, 'ctr'), `#!/bin/sh\ncat ${dir}/printed`);
  chmodSync(join(dir, 'ctr'), 0o755);
  const file = join(dir, 'run/spec.json');
  const { status } = spawnSync('sh', [join(dir, 'script'), file], { env: { PATH: `${dir}:${process.env.PATH}` } });
  return { status, spec: existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined };
}

const specFor = async (variables) => runScript((await planned(variables)).textOf(SCRIPT)).spec;

test('without the settings, nothing of them is planned', async () => {
  const { paths, textOf } = await planned({ containerd_hooks: null, containerd_cpus: [] });
  expect(paths).not.toContain(SCRIPT);
  expect(textOf(CONFIG)).not.toContain('base_runtime_spec');
});

test.each(['1.6.20', '1.7.34', '2.3.4'])('containerd %s gets its base spec before its config', async (version) => {
  const { paths, textOf } = await planned({ containerd_version: version, containerd_cpus: 0 });
  expect(textOf(CONFIG)).toMatch(/runtimes\.runc\]\n.*\nbase_runtime_spec = "\/run\/containerd\/base-spec.json"/);
  expect(textOf(DROP_IN)).toContain('\nCPUAffinity=0\n');
  expect(paths.filter((path) => [SCRIPT, DROP_IN, CONFIG].includes(path)).at(-1)).toBe(CONFIG);
});

describe('the base spec', () => {
  test("has containerd's defaults without their limits, and each hook once, as it was written", async () => {
    const args = ['note', `it's "$(id)" \\n \`id\``, 'two\nEND\nlines'];
    const hook = { path: '/opt/note', args, env: ['A=1'], timeout: 5 };
    const spec = await specFor({
      containerd_hooks: { poststop: '/opt/last', prestart: [hook, '/opt/other', { ...hook, env: { A: 1 } }] },
    });
    expect(spec).toEqual({
      ...DEFAULTS,
      process: { ...DEFAULTS.process, rlimits: [], execCPUAffinity: null },
      hooks: {
        prestart: [hook, { path: '/opt/other', args: ['/opt/other'] }],
        poststop: [{ path: '/opt/last', args: ['/opt/last'] }],
      },
    });
  });

  test("lends containers a startContainer hook's program, unless their images have it", async () => {
    const startContainer = ['/opt/a', { path: '/opt/a', args: ['again'] }, { path: '/bin/b', in_image: true }];
    const { hooks, mounts } = await specFor({ containerd_hooks: { startContainer } });
    expect(hooks.startContainer.map(({ path }) => path)).toEqual(['/.oci-hooks/opt/a', '/.oci-hooks/opt/a', '/bin/b']);
    expect(mounts).toMatchObject([{ source: '/opt/a', destination: '/.oci-hooks/opt/a' }, ...DEFAULTS.mounts]);
  });

  test.each([
    ['7,0-2,3', { initial: '0-3,7', final: '0-3,7' }],
    [
      { initial: 0, final: 'all' },
      { initial: '0', final: '0-7' },
    ],
  ])('has the exec affinity %j', async (containerd_exec_cpus, expected) => {
    expect((await specFor({ containerd_exec_cpus })).process.execCPUAffinity).toEqual(expected);
  });

  test("frees containers of containerd's CPUs, unless those are all", async () => {
    expect(JSON.stringify((await specFor({ containerd_cpus: '0-1' })).hooks.createRuntime)).toContain('taskset');
    expect((await specFor({ containerd_cpus: 'all' })).hooks).toEqual({});
  });

  test('is not written from defaults in an unknown form', async () => {
    const { textOf } = await planned({ containerd_cpus: 0 });
    expect(runScript(textOf(SCRIPT), JSON.stringify(DEFAULTS))).toEqual({ status: 1, spec: undefined });
  });
});

test.each(['0', '0,1', '0-2'])('kubelet_reserved_cpus=%s in an INI file becomes a flag', async (list) => {
  const { plan } = await planned({ kubelet_extra_args: { v: 2 } }, 'site', `kubelet_reserved_cpus=${list}`);
  expect(JSON.stringify(plan)).toMatch(new RegExp(`name: reserved-cpus\\\\n\\+ +value: \\W*${list}\\W*\\\\n`));
});

const hook = (fields) => ({ containerd_hooks: { poststart: [{ path: '/opt/x', ...fields }] } });

test.each([
  [{ containerd_cpus: '6-9' }, 'containerd_cpus names CPU 8-9, and the node has 0-7 online'],
  [{ containerd_cpus: '0\nExecStart=' }, 'no list of CPUs'],
  [{ containerd_cpus: true }, 'no list of CPUs'],
  [{ containerd_exec_cpus: { first: 0 } }, "has the key 'first'"],
  [{ containerd_exec_cpus: 0, containerd_version: '2.0.5' }, 'needs containerd 2.1 or later'],
  [{ containerd_exec_cpus: 0, runc_version: 'v1.2.8' }, 'needs runc 1.3 or later'],
  [{ kubelet_reserved_cpus: 'all' }, 'leaves no CPU for pods'],
  [{ kubelet_reserved_cpus: '0-7' }, 'leaves no CPU for pods'],
  [{ kubelet_reserved_cpus: 0, kubelet_extra_args: { 'reserved-cpus': 1 } }, 'together with kubelet_extra_args'],
  [{ kubelet_reserved_cpus: 0, kubelet_config: { kubeReservedCgroup: '/k' } }, 'together with kubelet_config'],
  [{ kubelet_config: { reservedSystemCPUs: '8' } }, 'kubelet_config.reservedSystemCPUs names CPU 8'],
  [{ containerd_hooks: ['/opt/x'] }, 'is not a dictionary'],
  [{ containerd_hooks: { postStart: ['/opt/x'] } }, "has no stage 'postStart'"],
  [hook({ path: 'x' }), 'poststart[0].path: must start with a slash'],
  [hook({ path: null }), 'poststart[0].path'],
  [hook({ args: 'a b' }), 'args: must be a list'],
  [hook({ env: ['A'] }), 'must be NAME=VALUE'],
  [hook({ timeout: 0 }), 'must be above 0'],
  [hook({ when: 'always' }), 'when'],
  [hook({ in_image: true }), 'has in_image'],
  [
    { ...hook({}), containerd_cri_config: { containerd: { runtimes: { runc: { base_runtime_spec: '/x' } } } } },
    'containerd_cri_config gives runc a base_runtime_spec',
  ],
])('%j is refused before any change', async (variables, expected) => {
  const { failures, paths } = await planned(variables);
  expect(failures).toContain(expected);
  expect(paths).toEqual([]);
});
