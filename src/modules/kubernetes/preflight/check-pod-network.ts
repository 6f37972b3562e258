import { CNI_CONFIGS, type PodNetwork } from '../network/networks.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

/** A node in a cluster keeps its pod network. One that has none yet may get one. */
export function checkPodNetwork(nodes: readonly Node[], wanted: PodNetwork): Problem[] {
  return nodes.flatMap(({ host, isMember, podNetwork = wanted, cniConfigs = [] }): Problem[] => {
    const foreign = cniConfigs.filter((name) => !CNI_CONFIGS[wanted].includes(name));
    if (!isMember || podNetwork === wanted || (podNetwork === 'none' && foreign.length === 0)) return [];
    const runs = podNetwork === 'none' ? `a network of your own (${foreign.join(', ')})` : podNetwork;
    return [
      {
        check: 'network',
        hosts: [host],
        message: `its pods are on ${runs}, and pod_network is ${wanted}`,
        mend: `Set pod_network to ${podNetwork}. Another network needs \`slipway run reset\`, which deletes all that the cluster holds.`,
      },
    ];
  });
}
