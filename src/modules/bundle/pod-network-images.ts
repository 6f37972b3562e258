import { shownUrl } from '../../base/url.ts';
import { requestFor } from '../../content/install/obtain.ts';
import { proxySetting } from '../content/proxy-setting.ts';
import { adjusted, imagesIn } from '../kubernetes/network/adjust.ts';
import { parseDocuments } from '../kubernetes-core/documents.ts';
import { defineModule } from '../module.ts';
import { setting } from '../setting.ts';
import { choice, text } from '../types.ts';

export const podNetworkImages = defineModule({
  name: 'pod_network_images',
  collection: 'slipway',
  summary: "Gives the `images` that flannel's or Calico's manifest will have in the cluster.",
  onlyReads: true,
  parameters: () => ({
    network: choice('flannel', 'calico').describe('Whose manifest it is.'),
    url: text().describe('Where the manifest is.'),
    pod_subnet: text().describe('The range of all pods.'),
    image_repository: text().optional().describe("Takes the place of each image's registry."),
  }),

  async run({ network, url, pod_subnet: podSubnet, image_repository: imageRepository }, { downloads, scope }) {
    const request = requestFor(url, { mirror: setting(scope, 'content_mirror'), proxy: proxySetting(scope) });
    const documents = parseDocuments(await downloads.text(request), shownUrl(url));
    return { images: imagesIn(adjusted(documents, { network, podSubnet, imageRepository })) };
  },
});
