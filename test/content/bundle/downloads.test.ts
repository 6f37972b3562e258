import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { askKubeadm } from '../../../src/content/bundle/kubeadm.ts';
import { Downloads } from '../../../src/content/download/downloads.ts';
import { requestFor } from '../../../src/content/install/obtain.ts';
import { httpServer } from '../../support/http-server.ts';
import { sha256 } from '../../support/registry.ts';
import { scratch } from '../../support/scratch.ts';
import { newPacking, supplyOf } from './support.ts';

const checksumOf = (text) => ({ algorithm: 'sha256', digest: sha256(text).slice(7) }) as const;
const textOf = async (download) => readFileSync((await download).file, 'utf8');

test('a login and a query stay out of the bundle, and the query still tells files apart', async () => {
  const server = await httpServer({ '/f': (request, response) => response.end(`${request.url.length} long`) });
  const packing = newPacking();
  for (const query of ['token=hunter2', 'token=hunter22'])
    await packing.file({ url: `http://me:swordfish@${server.host}/f?${query}` }, undefined);
  const { file, supply } = await supplyOf(packing);
  expect(readFileSync(file, 'latin1')).not.toMatch(/hunter|swordfish/);
  expect(await textOf(supply.file({ url: `${server.url}/f?token=hunter22` }, undefined))).toBe('17 long');
  await expect(supply.file({ url: `${server.url}/f` }, undefined)).rejects.toThrow(`The bundle lacks ${server.url}/f`);
});

test('what came through a mirror is found without one, and only with the digest that is asked for', async () => {
  const server = await httpServer({ '/files.test/tool': 'tool' });
  const [packing, url] = [newPacking(), 'https://files.test/tool'];
  await packing.file(requestFor(url, { mirror: server.url }), undefined);
  const { supply } = await supplyOf(packing);
  expect(await textOf(supply.file({ url }, undefined))).toBe('tool');
  await expect(supply.file({ url }, checksumOf('other'))).rejects.toThrow(`lacks ${url} with the digest sha256:`);
  await expect(supply.file({ url }, { algorithm: 'md5', digest: '0'.repeat(32) })).rejects.toThrow('its md5 is');
  expect(server.paths()).toHaveLength(1);
});

async function kubeadmThatRuns(script: string) {
  const server = await httpServer({ '/kubeadm': script, '/kubeadm.sha256': checksumOf(script).digest });
  const release = () => ({
    request: { url: `${server.url}/kubeadm` },
    sha256: { url: `${server.url}/kubeadm.sha256` },
  });
  return { settings: { kubernetesVersion: 'v1.2.3' }, stated: [], release };
}

test.runIf(process.platform === 'linux')(
  "kubeadm's answer is kept for its settings, and the program is not",
  async () => {
    const question = await kubeadmThatRuns(`#!/bin/sh\necho "k8s.test/api:$(grep -o 'v1[.0-9]*' "$5")"`);
    const packing = newPacking();
    await packing.kubeadmImages(question);
    const { bundle, supply } = await supplyOf(packing);
    expect(bundle.index.blobs).toEqual([]);
    expect(await supply.kubeadmImages(question)).toEqual(['k8s.test/api:v1.2.3']);
    const newer = { ...question, settings: { kubernetesVersion: 'v1.2.4' } };
    await expect(supply.kubeadmImages(newer)).rejects.toThrow('lacks the images of Kubernetes v1.2.4');
  },
);

test('where kubeadm cannot run, the images must be stated', async () => {
  const question = await kubeadmThatRuns('#!/bin/sh\necho no such version >&2; exit 1');
  const downloads = new Downloads({ cache: scratch(), env: {}, onProgress() {} });
  onTestFinished(() => downloads.close());
  const ask = (platform, stated = []) => askKubeadm({ ...question, stated }, downloads, { platform, arch: 'arm64' });
  await expect(ask('linux')).rejects.toThrow(/could not list its images.*no such version/s);
  await expect(ask('darwin')).rejects.toMatchObject({ mend: expect.stringContaining('Set kubeadm_images') });
  expect(await ask('darwin', ['k8s.test/api:1'])).toEqual(['k8s.test/api:1']);
});
