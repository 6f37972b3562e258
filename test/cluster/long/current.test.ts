import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  bootWithResolver,
  currentVariables,
  lacksMicromamba,
  NEWER,
  OLDER,
  printTrouble,
  publishCurrent,
} from '../support/current.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

// One cluster's story: each test builds on those before it.
describe.skipIf(lacksMicromamba)('Kubernetes 1.33 with containerd 2 (needs micromamba)', () => {
  let rig: Rig;
  let nodes: string[] = [];
  const ofNodes = async (field) => (await rig.kubectl(`get nodes --output jsonpath={..${field}}`)).split(' ');

  beforeAll(async () => {
    rig = new Rig();
    await publishCurrent();
    nodes = await bootWithResolver(rig, 2);
    rig.regroup({ masters: [nodes[0]], workers: [nodes[1]] });
    rig.set(currentVariables(OLDER, { kubelet: { maxPods: 88 } }));
  });
  beforeEach(({ onTestFailed }) => onTestFailed(() => printTrouble(nodes)));
  afterAll(() => rig.close());

  test('site.yml gives a Ready cluster, from configs that kubeadm and containerd take as they are', async () => {
    const { stdout } = await rig.apply('site', '-v');
    expect(await rig.readyNodes()).toEqual(nodes);
    expect(await ofNodes('kubeletVersion')).toEqual([`v${OLDER}`, `v${OLDER}`]);
    for (const runtime of await ofNodes('containerRuntimeVersion')) expect(runtime).toMatch(/^containerd:\/\/2\./);
    expect(stdout).toContain('[init] Using Kubernetes version');
    expect(stdout).not.toMatch(/unknown field|deprecated API|inconsistent with/);
    expect(await lab.sh(nodes[1], 'journalctl --unit containerd')).not.toMatch(/unknown key|Configuration migrated/);
    expect(await lab.sh(nodes[1], 'journalctl --unit kubelet')).not.toContain('Unable to read config path');
  });

  test('smoke.yml passes, with DNS', async () => {
    expect((await rig.apply('smoke')).stdout).toMatch(/finds the Service by name.*\n(waiting.*\n)*ok:/);
  });

  test('the plan is then empty', async () => {
    expect(await rig.plan('site')).toMatchObject({ status: 'unchanged', tasks: [] });
  });

  test('upgrade.yml brings every node to 1.34, with its settings', async () => {
    rig.set(currentVariables(NEWER, { kubelet: { maxPods: 88 } }));
    await rig.apply('upgrade');
    expect(await rig.readyNodes()).toEqual(nodes);
    expect(await ofNodes('kubeletVersion')).toEqual([`v${NEWER}`, `v${NEWER}`]);
    expect(await rig.kubectl('get --raw /version')).toContain(`v${NEWER}`);
    for (const node of nodes)
      expect(await rig.kubectl(`get --raw /api/v1/nodes/${node}/proxy/configz`)).toContain('"maxPods":88');
    expect(await rig.plan('site')).toMatchObject({ status: 'unchanged', tasks: [] });
    await rig.apply('smoke');
  });

  test('changed settings of the kubelet, the API server and kube-proxy are applied', async () => {
    const extraArgs = [{ name: 'service-node-port-range', value: '20000-20009' }];
    rig.set({
      ...currentVariables(NEWER, { kubelet: { maxPods: 77 }, cluster: { apiServer: { extraArgs } } }),
      api_extra_sans: ['api.example.com'],
      kube_proxy_config: { conntrack: { maxPerCore: 0 }, iptables: { syncPeriod: '45s' } },
    });
    await rig.apply('site');
    for (const node of nodes)
      expect(await rig.kubectl(`get --raw /api/v1/nodes/${node}/proxy/configz`)).toContain('"maxPods":77');
    const port = await rig.kubectl('create service nodeport probe --tcp 80 -o jsonpath={.spec.ports[0].nodePort}');
    expect(port).toMatch(/^2000\d$/);
    const server = `--server https://${addressOf(nodes[0])}:6443 --tls-server-name api.example.com`;
    expect(await rig.kubectl(`${server} get --raw /readyz`)).toBe('ok');
    expect(await rig.kubectl('get configmap kube-proxy -n kube-system -o yaml')).toContain('syncPeriod: 45s');
    expect(await rig.plan('site')).toMatchObject({ status: 'unchanged', tasks: [] });
  });
});
