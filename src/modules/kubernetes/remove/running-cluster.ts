import { SlipwayError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import type { Fleet } from '../../module.ts';
import { etcdMembers, type Member, WITH_ETCDCTL } from '../etcd/etcdctl.ts';
import { kubectl } from '../kubectl.ts';
import { ADMIN_KUBECONFIG, ETCD_UNIT, MANIFESTS } from '../paths.ts';
import type { Node } from '../preflight/node.ts';

// What a cluster says of itself, asked through whichever of some hosts can answer.

export interface NodeObject {
  readonly name: string;
  readonly addresses: readonly string[];
}

const NODE_LINES = 'jsonpath={range .items[*]}{.metadata.name} {.status.addresses[*].address}{"\\n"}{end}';

const nodeObjects: Probe<NodeObject[] | undefined> = {
  script: kubectl('get', 'nodes', '--request-timeout=10s', '--output', NODE_LINES).script,
  slow: true,
  parse({ code, stdout }) {
    const lines = stdout.split('\n').filter(Boolean);
    return code === 0
      ? lines.map((line) => line.split(' ')).map(([name = '', ...addresses]) => ({ name, addresses }))
      : undefined;
  },
};

export const servesApi = ({ isMember, serves }: Node) => isMember && serves !== undefined;

export async function askApi(controlPlanes: readonly Node[], fleet: Fleet) {
  for (const leader of controlPlanes) {
    const objects = await (await fleet.reach(leader.host)).look(nodeObjects);
    if (objects) return { leader, objects };
  }
  return undefined;
}

export interface Etcd {
  /** The host that answered. */
  readonly host: string;
  readonly members: readonly (Member & { readonly isHealthy: boolean })[];
}

const healthyUrls: Probe<string[]> = {
  script: `${WITH_ETCDCTL}\netcdctl endpoint health --cluster 2>&1`,
  slow: true,
  parse: ({ stdout }) => [...stdout.matchAll(/^(\S+) is healthy/gm)].map(([, url = '']) => url),
};

/** Gives the last one's error if none answers, and undefined if none runs etcd. */
export async function askEtcd(hosts: readonly string[], fleet: Fleet): Promise<Etcd | SlipwayError | undefined> {
  let fault: SlipwayError | undefined;
  for (const name of hosts) {
    const host = await fleet.reach(name);
    const files = await Promise.all([ETCD_UNIT, `${MANIFESTS}/etcd.yaml`].map((path) => host.stat(path)));
    if (!files.some(Boolean)) continue;
    try {
      const [members, healthy] = await Promise.all([host.look(etcdMembers), host.look(healthyUrls)]);
      const isHealthy = ({ clientUrl }: Member) => clientUrl.split(',').some((url) => healthy.includes(url));
      return { host: name, members: members.map((member) => ({ ...member, isHealthy: isHealthy(member) })) };
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      fault = error;
    }
  }
  return fault;
}

const endpoint: Probe<{ name: string; addresses: string[] }> = {
  script: `name=$(sed -n 's|^ *server: https://\\([^:/]*\\).*|\\1|p' ${ADMIN_KUBECONFIG})
    echo "$name"; getent ahostsv4 "$name"`,
  slow: true,
  parse({ stdout }) {
    const [name = '', ...addresses] = stdout.match(/^\S+/gm) ?? [];
    return { name, addresses: addresses.length > 0 ? addresses : [name] };
  },
};

/** The name by which a control plane finds the API, and the addresses behind it. */
export const endpointOf = (controlPlane: Host) => controlPlane.look(endpoint);
