import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandError } from '../../../src/host/errors.ts';
import { catalog } from '../../../src/modules/kubernetes/certificates/catalog.ts';
import { certificatesIn, describeExpiry } from '../../../src/modules/kubernetes/certificates/expiry.ts';
import { renewCertificates } from '../../../src/modules/kubernetes/certificates/modules.ts';
import { expiryTable, expiryWarnings } from '../../../src/modules/kubernetes/certificates/report.ts';
import { DEFAULT_PKI } from '../../../src/modules/kubernetes/paths.ts';
import { toDict } from '../../../src/template/value.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const certificate = (name, days) => ({
  ...catalog(DEFAULT_PKI).find((kind) => kind.name === name),
  expires: new Date(Date.now() + (days + 0.5) * 86_400_000),
});

test('dates are read from files and kubeconfigs, and keys stay on the host', async () => {
  const pki = scratch({ 'front-proxy-client.crt': 'damaged\n' });
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=a -days 12'.split(' ');
  execFileSync('openssl', [...request, '-keyout', 'key', '-out', 'crt'], { cwd: pki, stdio: 'ignore' });
  const [crt, key] = ['crt', 'key'].map((name) => readFileSync(`${pki}/${name}`, 'utf8'));
  writeFileSync(`${pki}/apiserver.crt`, key + crt + key);
  writeFileSync(`${pki}/admin.conf`, `  client-certificate-data: ${btoa(crt)}\n  client-key-data: ${btoa(key)}\n`);

  const probe = certificatesIn(pki);
  const script = probe.script.replaceAll(/\/etc\/kubernetes|\/var\/lib\/kubelet/g, pki);
  const stdout = await localHost().look({ script, parse: (output) => output.stdout });
  const found = probe.parse({ stdout: stdout.replace(`${pki}/admin.conf`, '/etc/kubernetes/admin.conf') });
  expect(found.map((each) => `${each.name} ${describeExpiry(each)}`)).toEqual([
    'apiserver expires in 11 days',
    'front-proxy-client cannot be read',
    'admin.conf expires in 11 days',
  ]);
  for (const secret of [key.split('\n')[2], btoa(key)]) expect(stdout).not.toContain(secret);
});

test('the warning names what is near its end, and a CA apart', () => {
  const days = { apiserver: 29, 'admin.conf': 29, 'scheduler.conf': 30, kubelet: -3, ca: 1 };
  const certificates = Object.entries(days).map((pair) => certificate(...pair));
  expect(expiryWarnings([{ host: 'a', certificates }], 30)).toEqual([
    `Certificates need renewing:
- a: apiserver, admin.conf (expires in 29 days)
- a: kubelet (expired 2 days ago)
Run \`slipway run certs\`.`,
    expect.stringContaining('- a: ca (expires in 1 day)\nSlipway does not renew a CA.'),
  ]);
});

test('the table has a line for each, in columns', () => {
  const certificates = [certificate('apiserver', 9), { ...certificate('ca', 0), expires: undefined }];
  expect(expiryTable([{ host: 'first', certificates }]).split('\n')).toEqual([
    'HOST   CERTIFICATE  UNTIL (UTC)       STATE',
    expect.stringMatching(/^first {2}apiserver {4}[\d-]{10} \d\d:\d\d {2}expires in 9 days$/),
    'first  ca (CA)      ?                 cannot be read',
  ]);
});

/** Hosts whose certificates are days left by name, and whose tools only note that they were called. */
function cluster(daysByHost) {
  const world = { done: [], failing: '', hasKeys: true };
  const names = Object.keys(daysByHost);
  const masters = names.filter((name) => name.startsWith('cp'));
  const hostOf = (name) => {
    const [files, days] = [new Map(), daysByHost[name]];
    return {
      read: async (path) => files.get(path),
      digest: async () => 'same',
      async stat(path, options) {
        if (path.endsWith('.key')) return world.hasKeys && masters.includes(name) ? {} : undefined;
        return options?.follow ? { type: 'directory' } : files.get(path) && { type: 'file' };
      },
      apply: async ({ path, source }) => (source ? files.set(path, source.bytes) : files.delete(path)),
      look: async ({ onBare }) => (onBare ? Object.entries(days).map((pair) => certificate(...pair)) : ''),
      async perform({ summary }) {
        const line = `${name}: ${summary.replace(/^wait until (?:the )?(\S+).*/, 'wait $1').replace('kubeadm certs ', '')}`;
        world.done.push(line);
        if (line === world.failing) throw commandError({ code: 1, stdout: '', stderr: 'no' }, summary);
        if (summary.startsWith('kubeadm')) days[summary.split(' ').at(-1)] = 365;
        return { stdout: '' };
      },
    };
  };
  const hosts = Object.fromEntries(names.map((name) => [name, hostOf(name)]));
  const variables = {
    groups: { masters, workers: names.filter((name) => !masters.includes(name)) },
    cluster_layout: { nodes: toDict(Object.fromEntries(names.map((name) => [name, { name, address: name }]))) },
  };
  async function renew(args = {}) {
    world.done = [];
    const fleet = { reach: async (name) => hosts[name] };
    const context = { variables, fleet, host: {} };
    const { failed, msg, changed } = await runModule(
      renewCertificates,
      { hosts: names.toReversed(), ...args },
      context,
    );
    if (failed) throw new Error(msg);
    expect(changed).toBe(world.done.length > 0);
    return world.done;
  }
  return { world, renew };
}

const apiSteps = (host) => [`${host}: renew apiserver`, `${host}: restart kube-apiserver`, `${host}: wait API`];

test('control planes take turns, and then there is nothing to do', async () => {
  const { renew } = cluster({ cp1: { apiserver: 5, 'admin.conf': 200, ca: 5 }, cp2: { apiserver: 5 } });
  expect(await renew({ renew: 'none' })).toEqual([]);
  expect(await renew()).toEqual(['cp1', 'cp2'].flatMap(apiSteps));
  expect(await renew()).toEqual([]);
});

test('a run that stopped after renewing leaves the next host alone, and restarts next time', async () => {
  const { world, renew } = cluster({ cp1: { apiserver: 5 }, cp2: { apiserver: 5 } });
  world.failing = 'cp1: restart kube-apiserver';
  await expect(renew()).rejects.toThrow('cp1 is not healthy');
  expect(world.done).toEqual(apiSteps('cp1').slice(0, 2));
  world.failing = '';
  expect(await renew()).toEqual(['cp1', 'cp2'].flatMap(apiSteps).slice(1));
});

test('what has expired is renewed everywhere before any host has to be healthy', async () => {
  const { renew } = cluster({ cp1: { 'etcd-peer': -2 }, cp2: { 'etcd-peer': -2 } });
  expect(await renew()).toEqual([
    ...['cp1', 'cp2'].flatMap((host) => [`${host}: renew etcd-peer`, `${host}: restart kubelet`]),
    ...['cp1', 'cp2'].flatMap((host) => [`${host}: wait etcd`, `${host}: wait kubelet`]),
  ]);
});

test("a control plane signs a worker's own certificate, and no other that the worker shows", async () => {
  const { renew } = cluster({ cp1: {}, w1: { kubelet: 3, 'apiserver-kubelet-client': 3 } });
  expect(await renew()).toEqual([
    'cp1: sign a new kubelet certificate for w1',
    'w1: install the new kubelet certificate',
    'w1: restart kubelet',
    'w1: wait kubelet',
  ]);
});

test.each([
  [{ ca: -2 }, true, 'The CA /etc/kubernetes/pki/ca.crt on cp2 has expired'],
  [{}, false, 'the key of its CA, is not to be found'],
])('a CA that cannot sign stops the run before any change', async (more, hasKeys, message) => {
  const { world, renew } = cluster({ cp1: { apiserver: 5 }, cp2: { apiserver: 5, ...more } });
  world.hasKeys = hasKeys;
  await expect(renew()).rejects.toThrow(message);
  expect(world.done).toEqual([]);
});
