import { SlipwayError } from '../../../base/errors.ts';
import { parseDocuments } from '../../kubernetes-core/documents.ts';
import { Cluster, type Write } from '../../kubernetes-core/objects/cluster.ts';
import { referenceTo } from '../../kubernetes-core/objects/object.ts';
import { defineModule } from '../../module.ts';
import { choice, path, text } from '../../types.ts';
import { kubectl } from '../kubectl.ts';
import { adjusted, imagesIn } from './adjust.ts';

const APPLY: Write = { verb: 'apply', words: ['apply', '--filename=-', '--validate=false'] };

export const podNetwork = defineModule({
  name: 'pod_network',
  collection: 'slipway',
  summary:
    "On a control plane, fits flannel's or Calico's manifest to the cluster and applies what differs; gives its `images`.",
  parameters: () => ({
    network: choice('flannel', 'calico').describe('Whose manifest it is.'),
    manifest: path().describe('The manifest, on the host.'),
    pod_subnet: text().describe('The range of all pods.'),
    image_repository: text().optional().describe("Takes the place of each image's registry."),
  }),

  async run({ network, manifest, pod_subnet, image_repository }, context) {
    const bytes = await context.host.read(manifest);
    if (!bytes) {
      throw new SlipwayError(`This control plane has no manifest of ${network}`, {
        mend: 'Run `slipway run containerd` on it, which downloads it.',
      });
    }
    const documents = parseDocuments(bytes.toString(), manifest);
    const objects = adjusted(documents, { network, podSubnet: pod_subnet, imageRepository: image_repository });
    const cluster = new Cluster((...words) => kubectl(...words).script, context);
    for (const definition of objects) {
      const { object, isForeseen } = await cluster.find(referenceTo(definition));
      await (object ? cluster.update(definition, object, [APPLY], isForeseen) : cluster.create(definition, APPLY));
    }
    return { images: imagesIn(objects) };
  },
});
