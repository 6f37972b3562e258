import { expect, test } from 'vitest';
import { upgradeCommand } from '../../../src/modules/kubernetes/upgrade/kubeadm.ts';
import { checkHealth, checkSkew, isKubeadmDone } from '../../../src/modules/kubernetes/upgrade/rules.ts';

const worker = (kubelet, more = {}) => ({ host: 'w', name: 'w', kubelet, unready: [], isInRun: true, ...more });
const master = (serves, more = {}) => worker(serves, { host: 'm', serves, ...more });
const said = (problems) => problems.map(({ hosts, message }) => `${hosts}: ${message}`);
const OUTSIDE = { isInRun: false };

test.each([
  ['1.34.0', [master('1.33.9'), worker('1.31.2')], []],
  ['1.33.10', [master('1.33.9'), worker('1.33.9', OUTSIDE)], []],
  ['1.34.1', [master('1.34.1', OUTSIDE), worker('1.33.9')], []],
  ['1.34.1', [master('1.33.9'), master('1.33.9', OUTSIDE)], []],
  ['1.37.0', [master('1.37.0-rc.1')], []],
  ['1.35.0', [master('1.33.9')], ['m: it runs Kubernetes 1.33.9, so 1.35.0 would skip a minor version']],
  [
    '1.35.0',
    [master('1.34.1'), master('1.33.9', { host: 'n', ...OUTSIDE })],
    ['n: it runs Kubernetes 1.33.9, so 1.35.0 would skip a minor version'],
  ],
  ['1.33.9', [master('1.33.10')], ['m: it runs Kubernetes 1.33.10, so 1.33.9 would be a downgrade']],
  ['1.33.9', [worker('1.34.0', OUTSIDE)], ['w: it runs Kubernetes 1.34.0, so 1.33.9 would be a downgrade']],
  ['1.34.0', [master('1.33.9'), worker('1.30.2', OUTSIDE)], ['w: its kubelet 1.30.2 is too far behind 1.34.0']],
  ['1.28.0', [master('1.27.9'), worker('1.26.2')], ['w: its kubelet 1.26.2 is too far behind 1.28.0']],
  ['1.34.0', [master('1.33.9', OUTSIDE), worker('1.33.9')], ['w: its kubelet would be newer than the API server of m']],
])('the skew on the way to %s, case %#', (wanted, nodes, expected) => {
  expect(said(checkSkew(nodes, wanted))).toEqual(expected);
});

test('only a stopped upgrade, or a worker that is left out, excuses an unhealthy node', () => {
  const down = { unready: ['the node'] };
  expect(said(checkHealth([worker('1.33.9', down), master('1.33.9', { unready: ['etcd'], ...OUTSIDE })]))).toEqual([
    'w: the node is not Ready',
    'm: etcd is not Ready',
  ]);
  const excused = [worker('1.33.9', { ...down, ...OUTSIDE }), master('1.33.9', { ...down, upgrading: '' })];
  expect(checkHealth(excused)).toEqual([]);
});

test.each([
  ['has not begun', master('1.33.9'), false],
  ['died after the API server', master('1.34.0', { kubelet: '1.33.9', upgrading: '' }), false],
  ['ended', master('1.34.0', { kubelet: '1.33.9', upgrading: '1.34.0' }), true],
  ['ended for another version', worker('1.33.8', { upgrading: '1.33.9' }), false],
  ['was not needed', worker('1.34.0', { upgrading: '' }), true],
  ['was left out by hand', master('1.33.9', { kubelet: '1.34.0' }), false],
])('kubeadm %s', (_, node, isDone) => {
  expect(isKubeadmDone(node, '1.34.0')).toBe(isDone);
});

test.each([
  ['apply', '1.31.4', 'apply v1.31.4 --yes'],
  ['apply', '1.32.0', 'apply v1.32.0 --yes --skip-phases=addon/coredns'],
  ['node', '1.32.0', 'node --skip-phases=addon/coredns'],
  ['apply', '1.31.0-rc.1', 'apply v1.31.0-rc.1 --yes --allow-experimental-upgrades'],
])('kubeadm upgrade %s to %s', (command, version, words) => {
  const line = upgradeCommand({
    command,
    version,
    skipped: ['mark-control-plane', 'addon/coredns'],
    ignored: ['Swap'],
  });
  const ofCoreDns = command === 'apply' ? ',CoreDNSUnsupportedPlugins,CoreDNSMigration' : '';
  expect(line.join(' ')).toBe(`kubeadm upgrade ${words} --ignore-preflight-errors=Swap${ofCoreDns}`);
});
