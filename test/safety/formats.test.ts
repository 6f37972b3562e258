import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { scheduleFault } from '../../src/modules/services/timer.ts';
import { isInstalled } from '../modules/content/support.ts';
import { awkward, unruly } from '../support/awkward.ts';
import { localHost } from '../support/module.ts';
import { inPython, pythonHas } from '../support/python.ts';
import { renderRoles, template } from '../support/render-role.ts';
import { scratch } from '../support/scratch.ts';

const NOT_TEXT = [
  'y',
  'N',
  'no',
  'null',
  '~',
  '1e3',
  '08',
  '0o17',
  '0x1f',
  '1_000',
  '1.30',
  '1:30',
  '2026-01-02',
  '<<',
];
const long = fc.array(unruly, { minLength: 10, maxLength: 20 }).map((words) => words.join(' '));
const TEXTS = [...NOT_TEXT, ...fc.sample(fc.oneof(awkward, unruly, long), { seed: 1, numRuns: 300 })];
/** Each text as a key, as a value and in a list. */
const DATA = { keys: Object.fromEntries(TEXTS.map((text) => [text, text])), list: TEXTS };

describe.runIf(pythonHas('yaml'))('PyYAML reads any text back', () => {
  test.each([
    'to_yaml',
    'to_nice_yaml',
    'to_yaml(default_flow_style=true, width=20)',
    'to_nice_yaml(default_style="|")',
    'to_kubernetes_yaml',
  ])('from %s', async (filter) => {
    const { file } = await renderRoles({ file: `data | ${filter}` }, { data: DATA });
    expect(inPython('yaml', 'yaml.safe_load(text)', [file])).toEqual([DATA]);
  });
});

// Kubernetes reads with go-yaml, which takes what either version of YAML has for a number or a boolean.
test.each(['1.1', '1.2'])("YAML %s reads any text back from kubeadm's configuration", async (version) => {
  const variables = { kubelet_config: DATA, kube_proxy_config: { zones: 'last\u00a0' }, cluster_name: 'y' };
  const { file } = await renderRoles({ file: template('control_plane', 'kubeadm.yaml.j2') }, variables);
  expect(parseAllDocuments(file, { version }).map((document) => document.toJS())).toMatchObject([
    { kind: 'InitConfiguration' },
    { clusterName: 'y' },
    DATA,
    variables.kube_proxy_config,
  ]);
});

test.runIf(pythonHas('tomllib'))("tomllib reads any text back from containerd's config", async () => {
  const variables = { containerd_config: { data: DATA } };
  const { file } = await renderRoles({ file: template('cgroup_driver', 'config.toml.j2') }, variables);
  expect(inPython('tomllib', 'tomllib.loads(text)["data"]', [file])).toEqual([DATA]);
});

test('JSON.parse reads any text back from to_json', async () => {
  const files = await renderRoles(
    { a: 'data | to_json', b: 'data | to_nice_json(ensure_ascii=false)' },
    { data: DATA },
  );
  expect(Object.values(files).map((text) => JSON.parse(text))).toEqual([DATA, DATA]);
});

// test/cluster/long/secrets.test.ts has systemd read it.
test("a shell reads any text back from containerd's environment file", async () => {
  const proxy_environment = Object.fromEntries(TEXTS.map((text, index) => [`V${index}`, text]));
  const { file } = await renderRoles({ file: template('containerd', 'proxy.env.j2') }, { proxy_environment });
  const found = execFileSync('sh', ['-ac', '. ./file; env -0'], { cwd: scratch({ file }), encoding: 'utf8' });
  expect(found.split('\0')).toEqual(expect.arrayContaining(TEXTS.map((text, index) => `V${index}=${text}`)));
});

test.runIf(isInstalled('systemd-analyze'))("nothing but a time gets into a timer's unit", async () => {
  const host = localHost();
  const tails = [
    '\nUnit=other.service',
    '\rUnit=other.service',
    '\\',
    ' %h',
    ...TEXTS.slice(20, 40).map((text) => ` x${text}`),
  ];
  const faults = await Promise.all(['', ...tails].map((tail) => scheduleFault(host, 'schedule', `daily${tail}`)));
  expect(faults.map(Boolean)).toEqual([false, ...tails.map(() => true)]);
});
