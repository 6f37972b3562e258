import { sh } from '../../base/shell-words.ts';
import { defineModule } from '../module.ts';
import { text } from '../types.ts';
import { WITH_TOOLS } from './kubectl.ts';
import { KUBELET_KUBECONFIG } from './paths.ts';

const MOST_LOOKS = 25;

export const nodePodSubnet = defineModule({
  name: 'node_pod_subnet',
  collection: 'slipway',
  summary: "On a new node, writes its pod subnet into its Node object, with its kubelet's rights.",
  parameters: () => ({
    name: text().describe('The node, by its name in the cluster.'),
    subnet: text().describe('Its pod subnet.'),
  }),

  // A kubelet before 1.26 reports its state when it gets this, and otherwise only every 10 s. It is Ready once it has made
  // its CSINode, so that is waited for first, though not for long.
  async run({ name, subnet }, { host }) {
    const script = `${WITH_TOOLS}; export KUBECONFIG=${KUBELET_KUBECONFIG}
      looks=0
      until ${sh`kubectl get ${`csinode/${name}`}`} >/dev/null 2>&1 || [ $((looks += 1)) = ${MOST_LOOKS} ]; do sleep 0.2; done
      ${sh`kubectl patch ${`node/${name}`} --patch ${JSON.stringify({ spec: { podCIDR: subnet } })}`}`;
    await host.perform({ kind: 'system', summary: `set the pod subnet of the Node ${name} to ${subnet}`, script });
    return {};
  },
});
