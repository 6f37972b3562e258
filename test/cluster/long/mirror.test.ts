import { execFileSync } from 'node:child_process';
import { cpSync, createReadStream, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFailed, test, vi } from 'vitest';
import { writeBundle } from '../../../src/content/bundle/write.ts';
import { MEDIA_TYPES } from '../../../src/content/registry/manifest.ts';
import { startDaemon } from '../support/daemon.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

const BUILT = join(lab.paths.steps, 'registry');
const REPOSITORIES = 'data/docker/registry/v2/repositories';

// No node can resolve these registries, and the cluster has no use of its own for these images.
const IMAGES = [
  { registry: 'open.test', from: 'library/busybox', tag: 'latest', command: 'echo hello', says: 'hello' },
  {
    registry: 'private.test',
    from: 'kube-scheduler',
    tag: 'v1.20.3',
    command: 'kube-scheduler --version',
    says: 'v1.20.3',
  },
].map((each) => ({ ...each, name: `${each.registry}/team/app:${each.tag}` }));

const digestOf = ({ from, tag }) =>
  readFileSync(join(BUILT, REPOSITORIES, from, '_manifests/tags', tag, 'current/link'), 'utf8');
const fileOf = (digest) => join(BUILT, REPOSITORIES, '../blobs/sha256', digest.slice(7, 9), digest.slice(7), 'data');

const rig = new Rig();
const folder = mkdtempSync(join(tmpdir(), 'slipway-mirror-'));
const upstreams = [];
let [node, mirror] = [];

/** Debian's registry, in a root of its own, with one repository. */
async function startRegistry({ registry, from }, auth = undefined) {
  const root = join(folder, registry);
  execFileSync('cp', ['-a', BUILT, root]);
  rmSync(join(root, REPOSITORIES), { recursive: true });
  cpSync(join(BUILT, REPOSITORIES, from), join(root, REPOSITORIES, 'team/app'), { recursive: true });
  const storage = { filesystem: { rootdirectory: '/data' } };
  writeFileSync(
    join(root, 'config.yml'),
    JSON.stringify({ version: '0.1', storage, http: { addr: '127.0.0.1:0' }, auth }),
  );
  writeFileSync(
    join(root, 'users'),
    `ops:${execFileSync('perl', ['-e', 'print crypt("sesame", q($2a$04$) . "." x 22)'])}\n`,
  );
  const argv = ['chroot', root, '/usr/local/bin/docker-registry', 'serve', '/config.yml'];
  upstreams.push(await startDaemon(argv, /listening on (127[\d.:]+)/));
}

async function bundled() {
  const blobOf = (digest) => ({
    digest,
    size: statSync(fileOf(digest)).size,
    chunks: () => createReadStream(fileOf(digest)),
  });
  const images = IMAGES.map((image) => {
    const { digest, size } = blobOf(digestOf(image));
    return { name: image.name, mediaType: MEDIA_TYPES.ociManifest, digest, size, architectures: ['amd64'] };
  });
  const digests = images.flatMap(({ digest }) => [
    digest,
    ...readFileSync(fileOf(digest), 'utf8').match(/sha256:\w+/g),
  ]);
  const file = join(folder, 'bundle.tar');
  await writeBundle(file, { downloads: [], kubeadm: [], images, blobs: digests.map(blobOf) });
  return ['--bundle', file];
}

function cached() {
  const listed = IMAGES.map(({ registry }, index) => `${registry}=http://${upstreams[index].address}`);
  return [...listed, '--cache', join(folder, 'cache')];
}

function startMirror(source, listen) {
  const argv = ['slipway', 'mirror', ...source, '--listen', listen];
  return startDaemon(argv, /^Serving .* at http:\/\/(\S+)/m, { DOCKER_CONFIG: folder });
}

async function startAfresh(source) {
  expect(await mirror.stop()).toBe(0);
  mirror = await startMirror(source, mirror.address);
  // While a container holds a layer unpacked, containerd does not fetch it again.
  const containers = () => lab.sh(node, `ctr -n k8s.io containers ls -q 'labels."io.kubernetes.pod.name"==app'`);
  await vi.waitFor(async () => expect(await containers()).toBe(''), { timeout: 150_000, interval: 2000 });
  for (const { name } of IMAGES) await lab.sh(node, `crictl rmi ${name}`);
}

async function expectPodsFromMirror() {
  onTestFailed(async () => console.log(mirror.log.join('\n'), await rig.kubectl('get events')));
  for (const { registry, from, tag, name, command, says } of IMAGES) {
    await rig.kubectl(`run app --image ${name} --restart Never --command -- ${command}`);
    const status = async () => JSON.parse(await rig.kubectl('get pod app --output json')).status;
    await vi.waitFor(async () => expect((await status()).phase).toBe('Succeeded'), { timeout: 90_000, interval: 1000 });
    expect(await rig.kubectl('logs app')).toContain(says);
    expect((await status()).containerStatuses[0].imageID).toBe(`${registry}/team/app@${digestOf({ from, tag })}`);
    const blob = new RegExp(`${addressOf(node)} GET /v2/team/app/blobs/\\S+\\?ns=${registry} 200$`);
    expect(
      mirror.log.filter((line) => blob.test(line)),
      'the config and the layer',
    ).toHaveLength(2);
    await rig.kubectl('delete pod app');
  }
}

beforeAll(async () => {
  await startRegistry(IMAGES[0]);
  await startRegistry(IMAGES[1], { htpasswd: { realm: 'private', path: '/users' } });
  writeFileSync(
    join(folder, 'config.json'),
    JSON.stringify({ auths: { 'private.test': { auth: btoa('ops:sesame') } } }),
  );
  mirror = await startMirror(cached(), '10.214.0.1:0');
  [node] = await rig.boot(1);
  rig.regroup({ masters: [node], workers: [node] });
  rig.set({ cluster_wait_seconds: 180, containerd_registry_mirrors: { _default: `http://${mirror.address}` } });
});

afterAll(async () => {
  await Promise.all([mirror, ...upstreams].map((daemon) => daemon?.stop()));
  await rig.close();
  rmSync(folder, { recursive: true });
});

test('for a registry that the mirror does not list, the node goes to the registry itself', async () => {
  await rig.apply('site');
  expect(await rig.readyNodes()).toEqual([node]);
  expect(mirror.log.join('\n')).toMatch(/ns=k8s\.gcr\.io 403 /);
  await vi.waitFor(() => rig.kubectl('get serviceaccount default'), { timeout: 60_000, interval: 1000 });
});

test("a pod's image from each of two registries comes through one _default entry", async () => {
  await expectPodsFromMirror();
  expect(await lab.sh(node, 'ls /etc/containerd/certs.d')).toBe('_default\n');
  expect(upstreams[1].log.join('\n')).toMatch(/" 401 [\s\S]*authorized request/);
});

test('with the upstreams stopped, a restarted mirror serves them again', async () => {
  await Promise.all(upstreams.map((upstream) => upstream.stop()));
  await startAfresh(cached());
  await expectPodsFromMirror();
  for (const { name } of IMAGES) expect(mirror.log.join('\n')).toContain(`${name} is answered from the cache`);
});

test('a bundle serves them too', async () => {
  await startAfresh(await bundled());
  await expectPodsFromMirror();
});
