import { SlipwayError } from '../../../base/errors.ts';
import type { Departure } from './departure.ts';
import { quorumFault, type Voter } from './quorum.ts';

export interface Refusal {
  readonly message: string;
  readonly mend: string;
}

export function votersOf({ members, leavers }: Departure): Voter[] {
  return members
    .filter(({ isLearner }) => !isLearner)
    .map(({ id, name, peerUrl, isHealthy }) => ({
      name: name || peerUrl,
      isHealthy,
      isLeaving: leavers.some(({ member }) => member?.id === id),
    }));
}

/** The first reason not to remove these nodes. */
export function refusalOf(departure: Departure, endpoint?: { name: string; addresses: string[] }): Refusal | undefined {
  const { leavers, leader, controlPlanes, staying, etcd } = departure;
  const [controlPlane] = controlPlanes;
  if (!controlPlane || !endpoint) {
    return {
      message: 'No running control plane that can be reached would be left',
      mend: 'Add or mend another control plane first. To take the cluster down, run `slipway run reset`.',
    };
  }
  const behindEndpoint = endpoint.addresses.map((address) => leavers.find((leaver) => leaver.address === address));
  if (behindEndpoint.every(Boolean)) {
    return {
      message: `Every node finds the API at ${endpoint.name}, which is ${behindEndpoint[0]?.host}`,
      mend: 'If that is a name, point it at another control plane first. If it is an address, this takes a new cluster.',
    };
  }
  for (const { host, machine, isListed, object, member } of leavers) {
    const twin = machine && staying.find(({ name, address }) => name === machine.name && address === machine.address);
    if (twin) {
      return {
        message: `${host} and ${twin.host} are the same machine`,
        mend: `Take ${host} out of the inventory, and give the name of its Node.`,
      };
    }
    if (machine?.isMember && machine.cluster !== controlPlane.cluster) {
      return {
        message: `${host} belongs to another cluster than ${controlPlane.host}'s`,
        mend: 'Take it out of the inventory, and give the name of its Node here, if it has one.',
      };
    }
    if (leader && !isListed && !object && !member && !controlPlane.routes.has(host)) {
      return {
        message: `'${host}' is not a host in masters, workers or etcd, nor a Node, nor a member of etcd`,
        mend: 'Check the name against the inventory and `kubectl get nodes`.',
      };
    }
  }
  const fault = quorumFault(votersOf(departure));
  if (fault) return fault;
  if (etcd instanceof SlipwayError || (etcd && leavers.some(({ host }) => host === etcd.host))) {
    return {
      message: 'No member of etcd that stays can be asked, so its quorum cannot be counted',
      mend: 'Bring a member back, or restore a backup with `slipway run restore`.',
    };
  }
  return undefined;
}
