import { expect, test } from 'vitest';
import { clusterServices } from '../../../../src/modules/kubernetes/reset/firewall.ts';
import { clusterRules, restoreInput } from '../../../../src/modules/kubernetes/reset/iptables.ts';

const table = (chains, rules) => ['*nat', ...chains.split(' ').map((name) => `:${name} - [0:0]`), ...rules, 'COMMIT'];
const portOf = (network, chain) =>
  String.raw`-A CNI-HOSTPORT-DNAT -m comment --comment "dnat name: \"${network}\" id: \"abc\"" -j ${chain}`;
const JUMP = '-A PREROUTING -j CNI-HOSTPORT-DNAT';

test("the cluster's chains go, with the jumps to them and the rules that it marked", () => {
  const ours = [
    '-A PREROUTING -m comment --comment "kubernetes service portals" -j KUBE-SERVICES',
    '-A PREROUTING -m comment --comment slipway -j MASQUERADE',
    '-A PREROUTING -m comment --comment "cali:abc" -j ACCEPT',
    '-A PREROUTING -g FLANNEL-POSTRTG',
    JUMP,
  ];
  const theirs = [
    '-A PREROUTING -m comment --comment "not slipway" -j DOCKER',
    '-A DOCKER -m comment --comment "was -j KUBE-SERVICES once" -j RETURN',
  ];
  const chains = 'KUBE-SERVICES FLANNEL-POSTRTG cali-OUTPUT CNI-HOSTPORT-DNAT CNI-DN-1';
  const saved = table(`PREROUTING DOCKER CNI-FORWARD ${chains}`, [...theirs, ...ours, portOf('pods', 'CNI-DN-1')]);
  expect(clusterRules(saved)).toEqual([{ table: 'nat', rules: ours, chains: chains.split(' ') }]);
  expect(clusterRules(table('PREROUTING DOCKER', theirs))).toEqual([]);
});

test("CNI chains that another network uses stay, without the pods' rules", () => {
  const rules = [JUMP, portOf('podman', 'CNI-DN-1'), portOf('pods', 'CNI-DN-2')];
  const [removal] = clusterRules(table('PREROUTING CNI-HOSTPORT-DNAT CNI-DN-1 CNI-DN-2', rules));
  expect(restoreInput(removal)).toBe(`*nat\n:CNI-DN-2 - [0:0]\n-D${rules[2].slice(2)}\n-X CNI-DN-2\nCOMMIT\n`);
});

test("only IPVS services on a Service's address or a node port are the cluster's", () => {
  const services = [
    'TCP  0A600001:01BB rr',
    '  -> C0000201:192B Masq 1 0 0',
    'UDP  C0000201:7530 rr',
    'TCP  C0000264:0050 wlc',
  ];
  expect(clusterServices(services, ['10.96.0.1'])).toEqual([
    ['--tcp-service', '10.96.0.1:443'],
    ['--udp-service', '192.0.2.1:30000'],
  ]);
});
