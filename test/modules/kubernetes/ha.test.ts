import { describe, expect, test } from 'vitest';
import { endpointIn, parseEndpoint, withEndpoint } from '../../../src/modules/kubernetes/endpoint.ts';
import { copySharedKeys } from '../../../src/modules/kubernetes/ha/shared-keys.ts';
import { checkEndpoint, checkVip } from '../../../src/modules/kubernetes/preflight/check-endpoint.ts';
import { checkFounding, checkGrowth } from '../../../src/modules/kubernetes/preflight/check-growth.ts';
import { chooseLeader } from '../../../src/modules/kubernetes/preflight/groups.ts';
import { Subnet } from '../../../src/modules/kubernetes/subnet.ts';

const node = (last, traits = {}) => ({
  host: `n${last}`,
  address: `192.0.2.${last}`,
  addresses: [`192.0.2.${last}`],
  network: Subnet.parse('192.0.2.0/24'),
  isControlPlane: true,
  isMember: false,
  ...traits,
});
const RUNNING = { isMember: true, serves: '1.36.4', cluster: 'ours', answers: true };
const saying = (...texts) => texts.map((text) => expect.objectContaining({ message: expect.stringContaining(text) }));

test.each([
  ['api.example.com', { host: 'api.example.com', port: 6443 }],
  ['192.0.2.1:8443', { host: '192.0.2.1', port: 8443 }],
  ...['', 'https://api', 'api:0', 'api:65536', 'api:', 'a b', 'a|b', 'api\n'].map((text) => [text, undefined]),
])('the endpoint %j', (text, expected) => expect(parseEndpoint(text)).toEqual(expected));

test("only a kubeconfig's server changes", () => {
  const kubeconfig = (server) => `- cluster:\n    server: https://${server}\n  name: https://old:6443\n`;
  expect(endpointIn(Buffer.from(kubeconfig('old:6443')))).toBe('old:6443');
  expect(withEndpoint(Buffer.from(kubeconfig('old:6443')), 'new')).toBe(kubeconfig('new:6443'));
});

test.each([
  ['answers, before `master`', [node(1, { ...RUNNING, answers: false }), node(2, RUNNING)]],
  ['is a member, though none answers', [node(1), node(2, { ...RUNNING, answers: false })]],
  ['had begun kubeadm init', [node(1), node(2, { cluster: 'ours' })]],
])('the leader is the one that %s', (_, nodes) => expect(chooseLeader(nodes, { master: ['n1'] }).host).toBe('n2'));

test.each([
  ['all are bare', [node(2)], [], []],
  ['a worker cannot be reached', [], ['n3'], []],
  ['a control plane cannot be reached', [], ['n2'], ['may run the cluster']],
  ['a worker is a member', [node(3, { isControlPlane: false, isMember: true })], [], ['belongs to a cluster']],
])('starting a cluster while %s', (_, others, missing, expected) => {
  const gathered = { nodes: [node(1), ...others], missing: new Map(missing.map((host) => [host])) };
  expect(checkFounding(gathered, node(1), ['n1', 'n2'])).toEqual(saying(...expected));
  expect(checkFounding(gathered, node(1, RUNNING), ['n1', 'n2'])).toEqual([]);
});

describe('adding a control plane', () => {
  const members = [1, 2, 3].map(
    (n) => `a${n}, started, n${n}, https://192.0.2.${n}:2380, https://192.0.2.${n}:2379, false`,
  );
  const health = [1, 2, 3].map((n) => `https://192.0.2.${n}:2379 is ${n === 3 ? 'un' : ''}healthy: ...`);
  const look = async ({ script, parse }) =>
    parse({ code: 0, stdout: (script.includes('endpoint health') ? health : members).join('\n'), stderr: '' });
  const fleet = { reach: async () => ({ stat: async () => ({}), look }) };

  test('is refused beside a dead etcd member', async () => {
    expect(await checkGrowth([node(4)], node(1, RUNNING), fleet)).toMatchObject([
      { hosts: ['n4'], mend: expect.stringContaining('remove-node -e node=n3') },
    ]);
  });

  test('is allowed in place of it', async () => {
    expect(await checkGrowth([node(3), node(4)], node(1, RUNNING), fleet)).toEqual([]);
  });

  test('needs an API, unless its own half-done join may be what broke that', async () => {
    const leader = node(1, { ...RUNNING, answers: false });
    expect(await checkGrowth([node(2)], leader, fleet)).toEqual(saying("no control plane's API answers"));
    expect(await checkGrowth([node(2, { cluster: 'ours' })], leader, fleet)).toEqual([]);
  });
});

test.each([
  ['192.0.2.100', {}, []],
  ['192.0.2.100/24', {}, ['not an IPv4 address']],
  ['192.0.2.1', {}, ['its own address']],
  ['192.0.2.255', {}, ["no host's address in its network"]],
  ['198.51.100.1', {}, ["no host's address in its network"]],
  ['192.0.2.100', { addresses: ['192.0.2.1', '192.0.2.100'] }, ['its own address']],
  ['192.0.2.100', { addresses: ['192.0.2.1', '192.0.2.100'], balancer: { address: '192.0.2.100' } }, []],
])('the virtual IP %s on a node with %j', (address, traits, expected) => {
  expect(checkVip({ address, port: 8443 }, [node(1, traits)])).toEqual(saying(...expected));
});

test('a wiped control plane cannot join through itself', async () => {
  const nodes = [node(1), node(2, RUNNING)];
  expect(await checkEndpoint({ endpoint: '192.0.2.1:6443' }, nodes, nodes[1], {})).toEqual(saying('through itself'));
});

describe('the keys that a new control plane gets', () => {
  async function copy(cluster, own = {}) {
    const written = [];
    const to = {
      read: async (path) => own[path] && Buffer.from(own[path]),
      digest: async () => undefined,
      stat: async (_, options) => (options?.follow ? { type: 'directory' } : undefined),
      apply: async ({ path, mode, source }) => written.push({ path, mode, isSecret: source.isSecret }),
    };
    await copySharedKeys({ read: async () => Buffer.from('ours') }, to, { certificatesDir: '/pki', ...cluster });
    return written;
  }

  test("with an external etcd are its client's, and never its authority's", async () => {
    const written = await copy({
      etcd: { external: { caFile: '/e/ca.crt', certFile: '/e/a.crt', keyFile: '/e/a.key' } },
    });
    expect(written.map(({ path }) => path).filter((path) => /^\/e\/|etcd/.test(path))).toEqual([
      '/e/ca.crt',
      '/e/a.crt',
      '/e/a.key',
    ]);
    expect(written).toContainEqual({ path: '/e/a.key', mode: 0o600, isSecret: true });
  });

  test("never replace another cluster's", async () => {
    await expect(copy({}, { '/pki/ca.key': 'theirs' })).rejects.toThrow("Its /pki/ca.key is another cluster's");
  });
});
