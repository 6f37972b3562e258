import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { GATEWAY } from '../../../src/lab/network.ts';
import { lab } from './lab.ts';

const [MANIFEST, INDEX] = ['manifest', 'index'].map((kind) => `application/vnd.oci.image.${kind}.v1+json`);
const digestOf = (text) => `sha256:${createHash('sha256').update(text).digest('hex')}`;

async function curl(path: string, ...words: string[]) {
  const { code, stdout, stderr } = await lab.run(['curl', '-fsS', ...words, `http://${GATEWAY}:5000/v2/${path}`]);
  expect(code, stderr).toBe(0);
  return stdout;
}

const manifestOf = (repository, tag) => curl(`${repository}/manifests/${tag}`, '-H', `Accept: ${MANIFEST}, ${INDEX}`);
const put = (path, type, text) => curl(path, '-X', 'PUT', '-H', `Content-Type: ${type}`, '--data-binary', text);

/** What the lab's registry has under an image's name, whatever registry that names. */
export async function digestInRegistry(name: string) {
  const [, repository, tag] = /^[^/]+\/(.*):(.*)$/.exec(name);
  return digestOf(await manifestOf(repository, tag));
}

/** Tags busybox as an index, as upstream's is: with a manifest for 386, which an amd64 node could run too. */
export async function pushBusyboxIndex(tag: string) {
  const amd64 = await manifestOf('library/busybox', 'latest');
  const other = `${amd64}\n`;
  await put(`library/busybox/manifests/${digestOf(other)}`, MANIFEST, other);
  const manifests = Object.entries({ 386: other, amd64 }).map(([architecture, text]) => ({
    mediaType: MANIFEST,
    digest: digestOf(text),
    size: text.length,
    platform: { os: 'linux', architecture },
  }));
  await put(
    `library/busybox/manifests/${tag}`,
    INDEX,
    JSON.stringify({ schemaVersion: 2, mediaType: INDEX, manifests }),
  );
}
