import { expect, test } from 'vitest';
import { etcdEndpoints, judgeEtcd } from '../../../../src/modules/kubernetes/preflight/check-etcd.ts';
import { judge } from '../../../../src/modules/kubernetes/settings/rules.ts';

const node = { host: 'e1', name: 'e1', address: '192.0.2.31' };
const leader = { host: 'cp1', isMember: true, etcdServers: ['https://192.0.2.31:2379', 'https://192.0.2.32:2379'] };
const config = { name: 'e1', 'initial-advertise-peer-urls': 'https://192.0.2.31:2380' };

function said(traits, wanted = '3.5.33', ofLeader = {}) {
  const member = { node, config, hasData: true, version: '3.5.33', ...traits };
  const problems = judgeEtcd([member], { ...leader, ...ofLeader }, wanted);
  return problems.map(({ message, mend }) => `${message}. ${mend}`).join('\n');
}

test.each([
  ['3.5.33', '3.5.33', /^$/],
  ['3.5.9', '3.5.33', /^$/],
  ['3.5.26', '3.6.14', /^$/],
  ['3.4.13', '3.5.33', /^$/],
  ['3.5.21', '3.6.14', /first to 3\.5\.26/],
  ['3.4.37', '3.6.14', /first to 3\.5\.$/],
  ['3.6.14', '3.5.33', /not downgraded/],
  ['3.5.33', '3.5.9', /not downgraded/],
])('etcd %s to %s', (version, wanted, expected) => {
  expect(said({ version }, wanted)).toMatch(expected);
});

test.each([
  [{}, { etcdServers: ['https://127.0.0.1:2379'] }, /its etcd is stacked/],
  [{ hasData: false }, {}, /a new etcd would be empty/],
  [{ hasData: false }, { isMember: false }, /^$/],
  [{ config: undefined }, {}, /an etcd that Slipway did not set up/],
  [{ node: { ...node, address: '192.0.2.99' } }, {}, /member e1 at https:\/\/192.0.2.31:2380/],
  [{ settings: new Map([['data-dir', '/x']]) }, {}, /cannot set data-dir/],
  [{ settings: new Map([['initial-election-tick-advance', false]]) }, {}, /^$/],
  [{ settings: 'text' }, {}, /not a dictionary/],
])('a member with %o, and a leader with %o', (traits, ofLeader, expected) => {
  expect(said(traits, '3.5.33', ofLeader)).toMatch(expected);
});

test('an endpoint goes when its host leaves the group, and not when it is down', () => {
  expect(etcdEndpoints(['e1'], [node], leader)).toEqual(['https://192.0.2.31:2379']);
  expect(etcdEndpoints(['e2', 'e1'], [node], leader)).toEqual(leader.etcdServers);
});

test('new endpoints replace the API server, and a move is refused once', () => {
  const external = (...endpoints) => ({ etcd: { external: { endpoints, caFile: 'ca.crt' } } });
  expect(judge('cluster', external('a'), external('a', 'b'))).toMatchObject({ steps: ['apiserver'], refusals: [] });
  const refusals = [{ mend: expect.stringContaining('between stacked and external') }];
  expect(judge('cluster', external('a'), {})).toMatchObject({ refusals });
  expect(judge('cluster', {}, external('a'))).toMatchObject({ refusals });
});
