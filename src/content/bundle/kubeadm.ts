import { execFile } from 'node:child_process';
import { chmod, copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, SlipwayError } from '../../base/errors.ts';
import type { Request } from '../../host/change.ts';
import type { Json } from '../../template/value.ts';
import type { Downloads } from '../download/downloads.ts';
import { controllerFetcher, listedChecksum } from '../download/fetcher.ts';

export interface KubeadmQuestion {
  /** Those fields of a ClusterConfiguration that choose its images. */
  readonly settings: { readonly [field: string]: Json | undefined };
  /** The user's own answer. */
  readonly stated: readonly string[];
  /** Where that version of kubeadm is, with its digest or its checksum file. */
  release(architecture: string): { readonly request: Request; readonly sha256: string | Request };
}

export type Controller = Pick<NodeJS.Process, 'platform' | 'arch'>;

const GO_NAMES: Record<string, string> = { x64: 'amd64', ppc64: 'ppc64le' };
const STATE_THEM = 'Set kubeadm_images to what `kubeadm config images list --config FILE` prints for this cluster.';

/** Image tags move even between patch releases, so only the very kubeadm that the nodes get can tell. */
export async function askKubeadm(
  { settings, stated, release }: KubeadmQuestion,
  downloads: Downloads,
  { platform, arch }: Controller = process,
): Promise<readonly string[]> {
  if (stated.length > 0) return stated;
  if (platform !== 'linux') {
    throw new SlipwayError(`Only kubeadm knows its images, and there is none for ${platform}`, {
      mend: `Make the bundle on Linux. Or: ${STATE_THEM}`,
    });
  }
  const { request, sha256 } = release(GO_NAMES[arch] ?? arch);
  const checksum =
    typeof sha256 === 'string'
      ? ({ algorithm: 'sha256', digest: sha256 } as const)
      : await listedChecksum(controllerFetcher(downloads), sha256, request.url, 'sha256');
  return listImages((await downloads.fetch(request, checksum)).file, settings);
}

async function listImages(program: string, settings: KubeadmQuestion['settings']): Promise<string[]> {
  // Without these, kubeadm looks at this machine's routes, sockets and name.
  const node = {
    apiVersion: settings.apiVersion,
    kind: 'InitConfiguration',
    localAPIEndpoint: { advertiseAddress: '192.0.2.1' },
    nodeRegistration: { name: 'node', criSocket: 'unix:///var/run/containerd/containerd.sock' },
  };
  const folder = await mkdtemp(join(tmpdir(), 'slipway-kubeadm-'));
  const [kubeadm, config] = [join(folder, 'kubeadm'), join(folder, 'config.yaml')];
  try {
    await copyFile(program, kubeadm);
    await chmod(kubeadm, 0o700);
    await writeFile(config, [node, settings].map((each) => `---\n${JSON.stringify(each)}\n`).join(''));
    const { stdout } = await promisify(execFile)(kubeadm, ['config', 'images', 'list', '--config', config]);
    const images = stdout.split('\n').filter(Boolean);
    if (images.length === 0) throw new Error('it printed nothing');
    return images;
  } catch (cause) {
    throw new SlipwayError(`kubeadm could not list its images on this machine: ${messageOf(cause).trim()}`, {
      mend: `Check kubeadm_cluster_config, and that programs may run in TMPDIR. Or: ${STATE_THEM}`,
      cause,
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
