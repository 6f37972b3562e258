import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/base/paths.ts';
import { plan } from '../support/play.ts';
import { renderRoles } from '../support/render-role.ts';

const HOSTS = `[masters]
cp1 ansible_host=192.0.2.10
[workers]
worker1 ansible_host=192.0.2.21
[etcd]
etcd2 ansible_host=192.0.2.32 ansible_architecture=aarch64 ansible_processor_vcpus=1
etcd1 ansible_host=198.51.100.31
worker1`;

test.each([
  ['1.21.14', '3.4'],
  ['1.22.0', '3.5'],
  ['1.33.13', '3.5'],
  ['1.34.0', '3.6'],
  ['1.37.3', '3.7'],
])('Kubernetes %s gets etcd %s', async (kubernetes_version, minor) => {
  const { etcd } = await renderRoles({ etcd: 'versions.etcd' }, { kubernetes_version });
  expect(etcd.replace(/\.\d+$/, '')).toBe(minor);
});

test('an offline plan gives the hosts of etcd only etcd, and points the API server at them', async () => {
  const { tasks, failures } = await plan(`- import_playbook: ${packagePath('playbooks/site.yml')}`, {
    files: { hosts: HOSTS },
    settings: { transport: 'ssh' },
    options: { offline: true },
  });
  expect(failures).toEqual([]);
  const changes = tasks.flatMap(({ play, changes }) => changes.map((change) => ({ play, ...change })));
  const written = (host, file) =>
    changes.find(({ hosts, path }) => path === file && hosts.includes(host)).diff.replace(/^@@.*\n|^\+/gm, '');

  const plays = changes.filter(({ hosts }) => hosts.includes('etcd1')).map(({ play }) => play);
  expect(new Set(plays)).toEqual(new Set(['etcd']));
  expect(changes.find(({ url }) => /etcd-v.*arm64/.test(url)).hosts).toEqual(['etcd2']);
  expect(written('cp1', '/etc/slipway/pod-routes')).not.toContain('etcd');
  const cluster = written('cp1', '/etc/kubernetes/kubeadm.yaml').split('---\n')[2];
  expect(parse(cluster).etcd.external.endpoints).toEqual(
    ['192.0.2.21', '192.0.2.32', '198.51.100.31'].map((address) => `https://${address}:2379`),
  );
  await expect(written('etcd1', '/etc/etcd/etcd.yml')).toMatchFileSnapshot('golden/etcd.yml');
});
