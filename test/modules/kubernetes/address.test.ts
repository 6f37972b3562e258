import { expect, test } from 'vitest';
import { nodeOf } from '../../../src/modules/kubernetes/preflight/node.ts';
import { toDict } from '../../../src/template/value.ts';

const ipv4 = (address, prefix = '24') => ({ address, prefix });
const ansible_facts = {
  interfaces: ['lo', 'eth0', 'br-lan', 'eth2'],
  all_ipv4_addresses: ['10.0.2.15', '192.0.2.7', '192.0.2.100', '198.51.100.7'],
  default_ipv4: { address: '10.0.2.15' },
  lo: { ipv4: ipv4('127.0.0.1', '8') },
  eth0: { ipv4: ipv4('10.0.2.15'), mtu: 1500 },
  br_lan: { ipv4: ipv4('192.0.2.7'), ipv4_secondaries: [ipv4('192.0.2.100', '32'), ipv4('198.51.100.7')], mtu: 9000 },
  eth2: {},
};
const node = (variables, survey = {}) => nodeOf('a', toDict({ ansible_facts, ...variables }), false, survey);

test.each([
  [{}, '10.0.2.15', 1500],
  [{ node_interface: 'br-lan' }, '192.0.2.7', 9000],
  [{ node_interface: 'br-lan', ansible_host: '198.51.100.7' }, '198.51.100.7', 9000],
  [{ node_network: '192.0.0.0/16' }, '192.0.2.7', 9000],
  [{ node_interface: 'br-lan', node_network: '198.51.100.0/24' }, '198.51.100.7', 9000],
  [{ node_interface: 'eth9', node_address: '10.0.2.15' }, '10.0.2.15', 1500],
])('%j gives %s', (variables, address, mtu) => {
  expect(node(variables)).toMatchObject({ address, mtu, addressFault: undefined });
});

test.each([
  [{ node_interface: 'eth9' }, 'no IPv4 address on eth9 (it has eth0 10.0.2.15/24, br-lan 192.0.2.7/24, '],
  [{ node_interface: 'eth2' }, 'no IPv4 address on eth2'],
  [{ node_interface: 'lo' }, 'no IPv4 address on lo'],
  [{ node_interface: 'eth0', node_network: '192.0.2.0/24' }, 'no IPv4 address on eth0 in 192.0.2.0/24'],
  [{ node_network: 'lan' }, "node_network is 'lan', which is not an IPv4 range"],
])('%j is refused', (variables, message) => {
  expect(node(variables).addressFault.message).toContain(message);
});

test('an offline plan does not hold its made-up interface against the choice', () => {
  expect(node({ node_interface: 'eth9' }, { assumed: 'prefix' }).addressFault).toBeUndefined();
});
