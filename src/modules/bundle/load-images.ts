import { identifier, KUBERNETES_NAMESPACE } from '../containerd/ctr.ts';
import { defineModule } from '../module.ts';
import { list, text } from '../types.ts';
import { importImages } from './import-images.ts';

export const loadImages = defineModule({
  name: 'load_images',
  collection: 'slipway',
  summary: "Imports those images from the run's bundle that containerd lacks, and gives them as `imported`.",
  parameters: () => ({
    images: list(text()).describe('Images, by name.'),
    pinned: list(text()).default([]).describe("More images, which are kept from the kubelet's garbage collection."),
    namespace: identifier().default(KUBERNETES_NAMESPACE).describe("containerd's namespace."),
  }),

  async run({ images, pinned, namespace }, context) {
    return { imported: await importImages({ namespace, names: [...pinned, ...images], pinned }, context) };
  },
});
