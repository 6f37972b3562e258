import { describe, expect, test, vi } from 'vitest';
import { digestOfBytes } from '../../../../src/host/source.ts';
import { openArchive } from '../../../../src/modules/kubernetes/backup/archive.ts';
import { asRestored } from '../../../../src/modules/kubernetes/backup/restore/as-restored.ts';
import { restoreCheck } from '../../../../src/modules/kubernetes/backup/restore/check.ts';
import { restoreKeys } from '../../../../src/modules/kubernetes/backup/restore/keys.ts';
import { runModule } from '../../../support/module.ts';
import { altered, FIXTURE } from './archives.ts';

describe('restore_check', () => {
  const FITTING = {
    file: FIXTURE,
    kubernetes_version: '1.20.9',
    pod_subnet: '10.244.0.0/16',
    service_subnet: '10.96.0.0/12',
    cluster_domain: 'cluster.local',
    endpoint: '192.0.2.11:6443',
    addresses: ['192.0.2.11'],
    encryption_config: '',
  };
  const check = (changes, context = {}) => runModule(restoreCheck, { ...FITTING, ...changes }, context);

  test('takes another patch, and warns of an API that moves', async () => {
    const warn = vi.fn();
    expect(await check({}, { warn })).toMatchObject({ created: '2026-01-02T03:04:05Z', is_encrypted: false });
    expect(warn).not.toHaveBeenCalled();
    await check({ endpoint: '192.0.2.12:6443', addresses: ['192.0.2.12'] }, { warn });
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('from 192.0.2.11:6443 to 192.0.2.12:6443'));
  });

  test.each([
    [{ kubernetes_version: '1.21.2' }, "kubernetes_version is 1.21.2, and the backup's is 1.20.2"],
    [{ pod_subnet: '10.244.0.0/17' }, "the backup's is 10.244.0.0/16"],
    [{ service_subnet: '10.0.0.0/16' }, "the backup's is 10.96.0.0/12"],
    [{ cluster_domain: 'other' }, "the backup's is cluster.local"],
    [{ addresses: ['192.0.2.12'] }, 'where cp1 was and no control plane is'],
  ])('refuses %j', async (changes, words) => {
    expect(await check(changes)).toMatchObject({ failed: true, msg: expect.stringContaining(words) });
  });

  test('refuses encrypted data that the API server could not read', async () => {
    const file = await altered({ 'encryption-config': 'keys' });
    expect(await check({ file })).toMatchObject({ failed: true, msg: expect.stringContaining('is encrypted') });
    expect(await check({ file, encryption_config: '/etc/keys.yaml' })).toMatchObject({ is_encrypted: true });
  });
});

test("only the backup's own workers stay members, and the others get their Nodes' subnets", async () => {
  const cluster = digestOfBytes((await openArchive(FIXTURE)).files.get('pki/ca.crt'));
  const member = { isMember: true, cluster, routes: new Map(), podSubnet: '10.244.99.0/24' };
  const nodes = [
    { ...member, host: 'cp1', isControlPlane: true },
    { ...member, host: 'worker1' },
    { ...member, host: 'stranger', cluster: 'another' },
    { ...member, host: 'with-etcd' },
  ];
  const restored = await asRestored(FIXTURE, { nodes, externalEtcd: ['with-etcd'] });
  expect(restored.nodes.map(({ isMember, podSubnet }) => [isMember, podSubnet])).toEqual([
    [false, '10.244.11.0/24'],
    [true, '10.244.99.0/24'],
    [false, '10.244.99.0/24'],
    [false, '10.244.99.0/24'],
  ]);
  expect(restored.problems).toMatchObject([{ check: 'origin', hosts: ['stranger'] }]);
});

test.each([
  [false, ['etcd/ca.crt 644', 'etcd/ca.key 600']],
  [true, []],
])('restore_keys leaves out the leaves, and with external etcd %s its authority', async (etcd_is_external, ofEtcd) => {
  const written = [];
  const host = {
    stat: async (_, options) => options && { type: 'directory' },
    digest: async () => undefined,
    apply: async ({ path, mode }) => written.push(`${path.replace('/etc/kubernetes/pki/', '')} ${mode.toString(8)}`),
  };
  const file = await altered({ 'encryption-config': 'keys' });
  await runModule(restoreKeys, { file, encryption_config: '/etc/keys.yaml', etcd_is_external }, { host });
  expect(written.sort()).toEqual([
    '/etc/keys.yaml 600',
    'ca.crt 644',
    'ca.key 600',
    ...ofEtcd,
    'sa.key 600',
    'sa.pub 600',
  ]);
});
