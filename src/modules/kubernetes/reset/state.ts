import { posix } from 'node:path';
import { expandPath } from '../../../host/account.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule } from '../../module.ts';
import { list, text } from '../../types.ts';
import { ETCD_CONFIG, ETCD_DATA, FIRST_START } from '../etcd/state.ts';
import { CA_CERTIFICATE, ETCD_PKI, MANIFESTS } from '../paths.ts';
import { POD_NETWORKS } from './iptables.ts';
import { removeKubeconfig, usersKubeconfigs } from './kubeconfigs.ts';
import { Remover } from './remover.ts';

const CNI_STATE = '/var/lib/cni';

export const resetState = defineModule({
  name: 'reset_state',
  collection: 'slipway',
  summary: "Removes the cluster's files from a node, but none through a mount, and the kubeconfigs that are only its.",
  parameters: () => ({
    paths: list(text()).describe('Files and folders, in the order in which they go.'),
    except: list(text()).default([]).describe('What stays in those folders.'),
    shared: list(text()).default([]).describe('Folders that others may use too. They go if they are empty.'),
    kubeconfig: text().default('').describe('A kubeconfig on the controller.'),
  }),

  async run({ paths, except, shared, kubeconfig }, { host, controller, warn }) {
    // What tells that a file is the cluster's goes after it, so that a run which dies leaves no orphan.
    const authority = await host.read(CA_CERTIFICATE);
    if (authority) {
      for (const path of await usersKubeconfigs(host)) await removeKubeconfig(host, path, authority);
      if (kubeconfig) await removeKubeconfig(controller, await expandPath(controller, kubeconfig), authority);
    }
    const remover = new Remover(host);
    await remover.remove([...(await etcdState(host)), ...(await cniState(host)), ...paths], except);
    await remover.removeIfEmpty(shared);
    if (remover.spared.length > 0) warn(`These are not the cluster's, and stay: ${remover.spared.join(', ')}`);
    return {};
  },
});

/** A host may run an etcd of its own, so it takes the cluster's static pod or certificate to claim one. */
async function etcdState(host: Host): Promise<string[]> {
  const manifest = (await host.read(`${MANIFESTS}/etcd.yaml`))?.toString();
  const folder = /--data-dir=(\/\S+)/.exec(manifest ?? '')?.[1] ?? ETCD_DATA;
  // A folder that the user chose may hold more than etcd.
  if (folder !== ETCD_DATA) return [posix.join(folder, 'member')];
  if (manifest !== undefined) return [ETCD_DATA];
  return (await host.stat(`${ETCD_PKI}/server.crt`)) ? [ETCD_DATA, ETCD_CONFIG, FIRST_START] : [];
}

/** Podman and nerdctl keep theirs in the same folders. */
async function cniState(host: Host): Promise<string[]> {
  const results = await host.list(`${CNI_STATE}/results`);
  // Each is named NETWORK-CONTAINER-LINK, and a pod has another for its loopback.
  const ofPod = new RegExp(`/(?:${POD_NETWORKS.join('|')})-([0-9a-f]{64})-`);
  const pods = results.flatMap((path) => ofPod.exec(path)?.[1] ?? []);
  const ours = results.filter((path) => pods.some((id) => path.includes(id)));
  return [...POD_NETWORKS.map((name) => `${CNI_STATE}/networks/${name}`), ...ours];
}
