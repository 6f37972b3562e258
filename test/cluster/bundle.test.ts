import { copyFileSync, mkdtempSync, rmSync, statSync, truncateSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openBundle } from '../../src/content/bundle/bundle.ts';
import { GATEWAY } from '../../src/lab/network.ts';
import { parseImages } from '../../src/modules/containerd/images/store.ts';
import { changesIn, stateOf } from './support/cluster.ts';
import { lab } from './support/lab.ts';
import { kubectl, readyNodes, recapOf } from './support/nodes.ts';
import { digestInRegistry, pushBusyboxIndex } from './support/registry.ts';

const NODES = ['node1', 'node2'];
const OWN_IMAGE = 'docker.io/library/busybox:index';
const VARIABLES = { bundle_images: [OWN_IMAGE], smoke_image: OWN_IMAGE, content_download_on: 'node' };
const OF_WORKERS = [OWN_IMAGE, 'k8s.gcr.io/coredns:1.7.0', 'k8s.gcr.io/kube-proxy:v1.20.2', 'k8s.gcr.io/pause:3.2'];

const folder = mkdtempSync(join(tmpdir(), 'slipway-bundle-'));
const [bundle, damaged] = [join(folder, 'cluster.tar'), join(folder, 'damaged.tar')];
const inRegistry: Record<string, string> = {};

/** With an empty download cache, as on another machine. */
const run = (file: string, ...args: string[]) =>
  lab.slipway(['run', '--bundle', file, '-e', JSON.stringify(VARIABLES), ...args], {
    env: { SLIPWAY_CACHE: join(folder, 'cache') },
  });

/** The question to apt makes a scratch folder and removes it, which moves the time of /tmp itself. */
const states = () => Promise.all(NODES.map(async (node) => (await stateOf(node)).replace(/^(\/tmp d .*) \S+$/m, '$1')));

async function expectRefusal(reason: RegExp, file: string, ...args: string[]) {
  const before = await states();
  const { code, stdout, stderr } = await run(file, 'site', ...args);
  expect(stderr, stdout).toMatch(reason);
  expect(code).toBe(4);
  expect(await states()).toEqual(before);
}

beforeAll(async () => {
  await lab.up(2, { packages: true });
  await pushBusyboxIndex('index');
  const made = await lab.slipway(['bundle', '--strict', '--out', bundle, '-e', JSON.stringify(VARIABLES)]);
  expect(made.code, made.stderr).toBe(0);
  const opened = await openBundle(bundle);
  for (const { name } of opened.index.images) inRegistry[name] = await digestInRegistry(name);
  await opened.close();
  await lab.stopGateway();
});

afterAll(async () => {
  rmSync(folder, { recursive: true });
  await lab.down();
});

test('neither the mirror nor the registry answers', async () => {
  for (const port of [80, 443, 5000])
    await expect(lab.sh('node1', `curl -sS http://${GATEWAY}:${port}/`)).rejects.toThrow('curl: (7)');
});

test('an altered bundle and a truncated one are refused before any node changes', async () => {
  copyFileSync(bundle, damaged);
  const { size } = statSync(bundle);
  const handle = await open(damaged, 'r+');
  await handle.write('altered', Math.floor(size / 2)).finally(() => handle.close());
  await expectRefusal(/is damaged: .* was altered/, damaged);
  truncateSync(damaged, size - 1_000_000);
  await expectRefusal(/is damaged: it is cut short/, damaged);
});

test('so is a run that needs an image or a package which it cannot get', async () => {
  await expectRefusal(
    /lacks the image docker.io\/library\/nginx:1 for amd64/,
    bundle,
    '-e',
    '{"bundle_images":["nginx:1"]}',
  );
  await expectRefusal(
    /node2 lacks packages that its sources cannot give: haproxy/,
    bundle,
    '-e',
    '{"system_extra_packages":["haproxy"]}',
  );
});

test('the bundle alone builds a Ready cluster, whose pods run and reach each other', async () => {
  const { code, stdout, stderr } = await run(bundle, 'site', 'smoke');
  expect(code, stdout + stderr).toBe(0);
  expect(await readyNodes()).toEqual(NODES);
});

test("each node has the images of its role, with the registry's digests, and the pause image pinned", async () => {
  expect(Object.keys(inRegistry)).toHaveLength(8);
  for (const [node, names] of Object.entries({ node1: Object.keys(inRegistry), node2: OF_WORKERS })) {
    const images = parseImages(await lab.sh(node, 'ctr --namespace k8s.io images ls'));
    const tagged = [...images.values()].filter(({ name }) => !name.includes('sha256:'));
    expect(tagged.map(({ name, digest }) => [name, digest])).toEqual(names.map((name) => [name, inRegistry[name]]));
    expect(images.get('k8s.gcr.io/pause:3.2').labels['io.cri-containerd.pinned']).toBe('pinned');
  }
  const proxy = `k8s.gcr.io/kube-proxy@${inRegistry['k8s.gcr.io/kube-proxy:v1.20.2']}`;
  const running = await kubectl('get pods -n kube-system -l k8s-app=kube-proxy -o jsonpath={..imageID}');
  expect(running).toBe(`${proxy} ${proxy}`);
});

test('another run brings back an image that is gone, and changes nothing else', async () => {
  await lab.sh('node2', `ctr --namespace k8s.io images rm ${OWN_IMAGE}`);
  expect(changesIn(recapOf((await run(bundle, 'site')).stdout))).toEqual([0, 1]);
  expect(await lab.sh('node2', 'ctr --namespace k8s.io images ls --quiet')).toContain(OWN_IMAGE);
});
