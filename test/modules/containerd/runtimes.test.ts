import { existsSync, readdirSync } from 'node:fs';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { checkRuntimes } from '../../../src/modules/containerd/runtimes/check.ts';
import { wantedClasses } from '../../../src/modules/containerd/runtimes/class-object.ts';
import { handlersOf } from '../../../src/modules/containerd/runtimes/handlers.ts';
import { RUNTIMES } from '../../../src/modules/containerd/runtimes/settings.ts';
import { toDict, toJson } from '../../../src/template/value.ts';
import { plan, play } from '../../support/play.ts';
import { renderRoles, template } from '../../support/render-role.ts';
import { scratch } from '../../support/scratch.ts';

const scopeOf = (runtimes) => Object.assign(toDict({ containerd_runtimes: runtimes }), { searchPath: [] });

/** A machine with these programs, and /usr/bin for its PATH. */
const hostWith = (...programs) => ({
  look: async () => ['/usr/bin'],
  stat: async (path) => (programs.includes(path) ? { type: 'file', mode: 0o755 } : undefined),
});

test('a program is looked for in the libexec folders, then on PATH', async () => {
  const host = hostWith('/usr/bin/crun', '/usr/libexec/crun', '/usr/bin/containerd-shim-runsc-v1', '/opt/kata/shim');
  const given = {
    crun: { options: { NoPivotRoot: true } },
    plain: { binary: 'runc' },
    gvisor: { type: 'io.containerd.runsc.v1' },
    kata: { type: 'io.containerd.kata.v2', shim: '/opt/kata/shim', config: { pod_annotations: ['io.kata.*'] } },
  };
  const runtimes = new Map(Object.entries(given).map(([name, each]) => [name, RUNTIMES.schema().parse(toDict(each))]));
  const { handlers, faults } = await handlersOf(host, scopeOf(given), runtimes, toDict({ base_runtime_spec: '/spec' }));
  const oci = { runtime_type: 'io.containerd.runc.v2', base_runtime_spec: '/spec' };
  expect(faults).toEqual([]);
  expect(toJson(handlers)).toEqual({
    crun: { ...oci, options: { BinaryName: '/usr/libexec/crun', SystemdCgroup: true, NoPivotRoot: true } },
    plain: { ...oci, options: { SystemdCgroup: true } },
    gvisor: { runtime_type: 'io.containerd.runsc.v1', runtime_path: '/usr/bin/containerd-shim-runsc-v1' },
    kata: { runtime_type: 'io.containerd.kata.v2', runtime_path: '/opt/kata/shim', pod_annotations: ['io.kata.*'] },
  });
});

test.each([
  [['crun'], 'is not a dictionary'],
  [{ runc: {} }, "the name 'runc'"],
  [{ My_Runtime: {} }, 'not valid'],
  [{ crun: 'yes' }, 'must be a dictionary'],
  [{ crun: { binnary: 'crun' } }, "no option 'binnary'"],
  [{ crun: { binary: 'bin/crun' } }, 'starts with a slash'],
  [{ gvisor: { type: 'runsc' } }, "a shim's type"],
  [{ gvisor: { type: 'io.containerd.runsc.v1', binary: 'runsc' } }, 'only the type'],
  [{ crun: { options: { SystemdCgroup: false } } }, 'must not set'],
  [{ crun: { config: { snapshotter: null } } }, 'no empty value'],
  [{ crun: { overhead: { memory: 'much' } } }, 'a quantity'],
  [{ crun: { tolerations: [{ effect: 'NoSchedule' }] } }, 'must have a key'],
  [{ crun: { content: [{ url: 'example.com/crun', tag: 'install' }] } }, "needs a 'path'"],
  [{ crun: { content: [{ name: 'crun', path: '/bin', tag: 'file' }] } }, "Cannot find 'crun'"],
  [{ crun: null }, '/usr/libexec/crun, /usr/bin/crun'],
])('preflight refuses %j', async (runtimes, message) => {
  const faults = await checkRuntimes({ node: {}, variables: scopeOf(runtimes), reach: async () => hostWith() });
  expect(faults.map((fault) => fault.message)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['1.6.20', '/usr/libexec', 1],
  ['1.7.0', '/usr/libexec', 1],
  ['1.6.20', '/usr/bin', 0],
  ['1.6.21', '/usr/libexec', 0],
  ['1.7.1', '/usr/libexec', 0],
  ['2.0.0', '/usr/libexec', 0],
])('containerd %s with a shim in %s has %i faults', async (version, folder, count) => {
  const variables = scopeOf({ gvisor: { type: 'io.containerd.runsc.v1' } }).set('containerd_version', version);
  const faults = await checkRuntimes({
    node: {},
    variables,
    reach: async () => hostWith(`${folder}/containerd-shim-runsc-v1`),
  });
  expect(faults.map(({ message }) => message)).toEqual(
    Array(count).fill(expect.stringContaining("ignores a shim's path")),
  );
});

test('a plan finds the program that it would install, and content goes with its runtime', async () => {
  const root = scratch({ one: '#!/bin/sh\n', two: '#!/bin/sh\n' });
  const runtime = (name) => ({
    binary: `${root}/bin/${name}`,
    content: [{ name: `${root}/${name}`, path: `${root}/bin`, tag: 'file', mode: '0755' }],
  });
  const playbook = '- { hosts: all, roles: [extra_runtimes], tasks: [debug: { var: runtime_handlers }] }';
  const given = (runtimes) => {
    const layout = { nodes: { a: { arch: 'amd64', has_runtimes: true } } };
    const variables = {
      containerd_runtimes: runtimes,
      content_receipts_dir: `${root}/receipts`,
      cluster_layout: layout,
    };
    return { extraVars: [JSON.stringify(variables)] };
  };
  const both = given({ one: runtime('one'), again: runtime('one'), two: runtime('two') });
  expect(await plan(playbook, both)).toMatchObject({ failures: [], totals: { unknown: 0 } });
  expect(existsSync(`${root}/bin`)).toBe(false);
  expect((await play(playbook, both)).said.join()).toContain(`"BinaryName":"${root}/bin/two"`);
  expect((await plan(playbook, both)).lines).toEqual([]);

  await play(playbook, given({ again: runtime('one') }));
  expect(readdirSync(`${root}/bin`)).toEqual(['one']);
  await play(playbook, given({}));
  expect([readdirSync(`${root}/bin`), readdirSync(`${root}/receipts`)]).toEqual([[], []]);
});

test.each([
  ['1.7.34', 'io.containerd.grpc.v1.cri'],
  ['2.3.4', 'io.containerd.cri.v1.runtime'],
])('with containerd %s, a runtime has a handler beside runc, and a label', async (version, plugin) => {
  const kata = { runtime_type: 'io.containerd.kata.v2' };
  const { config, labels } = await renderRoles(
    { config: template('cgroup_driver', 'config.toml.j2'), labels: 'role_node_labels | to_json' },
    { containerd_version: version, containerd_runtimes: { kata: {} }, runtime_handlers: { kata } },
  );
  expect(parse(config).plugins[plugin].containerd.runtimes).toEqual({ runc: expect.anything(), kata });
  expect(JSON.parse(labels)).toEqual({ 'runtime.slipway/kata': 'true' });
});

test('hosts share a RuntimeClass, and must agree on it', () => {
  const kata = { overhead: { memory: '120Mi' } };
  const hosts = { a: { kata, crun: null }, b: { kata: { ...kata, shim: '/opt/shim' } }, c: {}, d: { kata: {} } };
  const fleet = { scope: (host) => scopeOf(hosts[host]) };
  const classes = wantedClasses(['a', 'b', 'c'], fleet);
  expect([...classes.keys()]).toEqual(['kata', 'crun']);
  expect(classes.get('kata')).toMatchObject({
    handler: 'kata',
    scheduling: { nodeSelector: { 'runtime.slipway/kata': 'true' } },
    overhead: { podFixed: { memory: '120Mi' } },
  });
  expect(() => wantedClasses(['a', 'd'], fleet)).toThrow('unlike those on other hosts');
});
