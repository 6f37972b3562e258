import { expect, test } from 'vitest';
import { renderRoles, template } from '../support/render-role.ts';

const BACKENDS = ['192.0.2.10', '192.0.2.11', '192.0.2.12'];
const layoutWith = (backends) => ({
  cluster_layout: {
    leader: 'cp1',
    endpoint: '192.0.2.100:8443',
    balancer: { address: '192.0.2.100', port: 8443, backends },
    nodes: { cp1: { name: 'cp1', address: '192.0.2.10', device: 'eth0' } },
  },
});
const FILES = {
  'haproxy.cfg': template('load_balancer', 'haproxy.cfg.j2'),
  'keepalived.conf': template('load_balancer', 'keepalived.conf.j2'),
  'join.yaml': 'control_plane_join | to_kubernetes_yaml',
};

test("a further control plane's configs are as the golden files have them", async () => {
  const files = await renderRoles(FILES, layoutWith(BACKENDS));
  for (const [name, text] of Object.entries(files)) await expect(text).toMatchFileSnapshot(`golden/ha/${name}`);
});

test('a lone control plane has no list of peers', async () => {
  const files = await renderRoles(FILES, layoutWith(BACKENDS.slice(0, 1)));
  expect(files['keepalived.conf']).not.toContain('unicast');
});
