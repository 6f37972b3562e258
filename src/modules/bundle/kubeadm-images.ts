import { sortKeys } from '../../base/json.ts';
import type { KubeadmQuestion } from '../../content/bundle/kubeadm.ts';
import { isUrl } from '../../content/download/address.ts';
import { requestFor } from '../../content/install/obtain.ts';
import { toDict } from '../../template/value.ts';
import { proxySetting } from '../content/proxy-setting.ts';
import { type Fields, fieldsOf, wantedSettings } from '../kubernetes/settings/settings.ts';
import { defineModule } from '../module.ts';
import { setting } from '../setting.ts';
import { flag, list, text } from '../types.ts';
import { bundleOf } from './import-images.ts';

const OF_CONTROL_PLANES = /\/(?:kube-(?:apiserver|controller-manager|scheduler)|etcd):[^/]*$/;

export const kubeadmImages = defineModule({
  name: 'kubeadm_images',
  collection: 'slipway',
  summary: 'Gives the `images` that kubeadm listed for the cluster when the bundle was made.',
  onlyReads: true,
  parameters: () => ({
    leader: text().describe('The control plane whose variables count for the whole cluster.'),
    control_plane: flag().default(true).describe('Also those that only a control plane runs.'),
    stated: list(text()).default([]).describe("Takes the place of kubeadm's answer."),
  }),

  async run({ leader, control_plane, stated }, context) {
    const { fleet } = context;
    const shared = fleet.scope(leader);
    const release: KubeadmQuestion['release'] = (arch) => {
      const scope = fleet.scope(leader, toDict({ arch }));
      const supply = { mirror: setting(scope, 'content_mirror'), proxy: proxySetting(scope) };
      const digest = setting(scope, 'kubeadm_digest') ?? '';
      return {
        request: requestFor(`${setting(scope, 'kubernetes_downloads')}kubeadm`, supply),
        sha256: isUrl(digest) ? requestFor(digest, supply) : digest,
      };
    };
    const settings = imageSettings(wantedSettings(shared, shared)('cluster'));
    const images = await bundleOf(context).kubeadmImages({ settings, stated, release });
    return { images: images.filter((image) => control_plane || !OF_CONTROL_PLANES.test(image)) };
  },
});

/** Without addresses, which may differ between where a bundle is made and where it is used. */
function imageSettings(cluster: Fields): Fields {
  const { apiVersion, kind, kubernetesVersion, imageRepository, dns, proxy, useHyperKubeImage } = cluster;
  const { external, local } = fieldsOf(cluster.etcd);
  const etcd = external
    ? { external: { endpoints: ['http://127.0.0.1:2379'] } }
    : { local: { imageRepository: fieldsOf(local).imageRepository, imageTag: fieldsOf(local).imageTag } };
  const settings = { apiVersion, kind, kubernetesVersion, imageRepository, dns, proxy, useHyperKubeImage, etcd };
  return JSON.parse(JSON.stringify(settings, sortKeys));
}
