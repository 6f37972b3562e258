import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { parseImages } from '../../../src/modules/containerd/images/store.ts';
import { changesIn } from '../support/cluster.ts';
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
import { digestInRegistry } from '../support/registry.ts';
import { addressOf, Rig } from '../support/rig.ts';

const BUSYBOX = 'docker.io/library/busybox:latest';
const OWN_PLAY = [{ hosts: 'all', become: true, tasks: [{ containerd_image: { name: 'busybox', namespace: 'own' } }] }];

// One node's story: each test builds on those before it.
describe.skipIf(lacksMicromamba)('bundles with containerd 2 (needs micromamba)', () => {
  let rig: Rig;
  let node: string;
  const beside = (name) => join(rig.inventory, name);
  const imagesIn = async (namespace) => parseImages(await lab.sh(node, `ctr --namespace ${namespace} images ls`));

  function expectOnlyPackagesFetched() {
    const log = readFileSync(lab.paths.gatewayLog, 'utf8').split('\n');
    const asked = log.filter((line) => line.startsWith(`${addressOf(node)} `));
    expect(asked.join()).toContain('keepalived');
    expect(asked.filter((line) => !line.includes('/debian/'))).toEqual([]);
  }

  async function bundle(version: string, ...playbooks: string[]) {
    rig.set({ ...currentVariables(version), content_download_on: 'node', upgrade_backup: false });
    const { code, stderr } = await rig.slipway(['bundle', ...playbooks, '--strict', '--out', beside(version)]);
    expect(code, stderr).toBe(0);
  }

  beforeAll(async () => {
    rig = new Rig();
    await publishCurrent();
    [node] = await bootWithResolver(rig, 1);
    rig.regroup({ masters: [node] });
    writeFileSync(beside('own.yml'), JSON.stringify(OWN_PLAY));
    await bundle(OLDER, 'site', beside('own.yml'));
  });
  beforeEach(({ onTestFailed }) => onTestFailed(() => printTrouble([node])));
  afterAll(() => rig.close());

  test('the node becomes Ready, and takes only OS packages from the network', async () => {
    await rig.apply('site', '--bundle', beside(OLDER), '-e', '{"system_extra_packages":["keepalived"]}');
    expect(await rig.readyNodes()).toEqual([node]);
    expect(await lab.sh(node, 'dpkg --status keepalived')).toContain('install ok installed');
    const name = `registry.k8s.io/kube-apiserver:v${OLDER}`;
    expect((await imagesIn('k8s.io')).get(name).digest).toBe(await digestInRegistry(name));
    expectOnlyPackagesFetched();
  });

  test("a playbook's own image comes from the bundle, once", async () => {
    const changes = async () => changesIn((await rig.apply(beside('own.yml'), '--bundle', beside(OLDER))).recap);
    expect([await changes(), await changes()]).toEqual([[1], [0]]);
    expect((await imagesIn('own')).get(BUSYBOX).digest).toBe(await digestInRegistry(BUSYBOX));
  });

  test("flannel's manifest brings its images into the bundle", async () => {
    const manifest = 'github.com/flannel-io/flannel/releases/download/v0.0.1/kube-flannel.yml';
    cpSync(join(import.meta.dirname, '../support/flannel-stand-in.yml'), join(lab.paths.mirror, manifest));
    const flannel = 'pod_network=flannel flannel_version=0.0.1 pod_network_image_repository=docker.io';
    const { stdout, stderr } = await rig.slipway([
      'bundle',
      'site',
      '--strict',
      '-o',
      beside('flannel'),
      '-e',
      flannel,
    ]);
    expect(stdout, stderr).toContain(manifest);
    expect(stdout).toContain(BUSYBOX);
  });

  test("an upgrade refuses the old version's bundle, and takes all from the new one's", async () => {
    await bundle(NEWER, 'site');
    const programs = () => lab.sh(node, 'stat -c "%n %i" /usr/local/bin/*');
    const before = await programs();
    const refused = await rig.slipway(['run', 'upgrade', '--bundle', beside(OLDER)]);
    expect(refused).toMatchObject({ code: 4, stderr: expect.stringContaining('The bundle lacks') });
    expect(await programs()).toBe(before);

    await rig.apply('upgrade', '--bundle', beside(NEWER));
    expect(await rig.readyNodes()).toEqual([node]);
    expect(await rig.kubectl('get --raw /version')).toContain(`v${NEWER}`);
    expectOnlyPackagesFetched();
  });
});
