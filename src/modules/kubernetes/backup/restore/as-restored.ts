import { digestOfBytes } from '../../../../host/source.ts';
import { API_PORT } from '../../endpoint.ts';
import type { Gathered } from '../../preflight/gather.ts';
import type { Node } from '../../preflight/node.ts';
import type { Problem } from '../../preflight/problem.ts';
import { parseRoutes } from '../../preflight/survey.ts';
import { type Archive, openArchive } from '../archive.ts';
import { PKI, POD_ROUTES } from '../format.ts';

export const routesOf = ({ files }: Archive) => parseRoutes(files.get(POD_ROUTES)?.toString() ?? '');

/**
 * The hosts as a restore leaves them before it builds the cluster again: only the backup's own workers are still members,
 * unless they run etcd, whose data and keys must go. The others get the pod subnets that their Nodes have in the snapshot,
 * where they cannot be changed.
 */
export async function asRestored(file: string, found: Gathered): Promise<Gathered & { problems: Problem[] }> {
  const archive = await openArchive(file);
  const cluster = digestOfBytes(archive.files.get(`${PKI}/ca.crt`) ?? Buffer.alloc(0));
  const routes = routesOf(archive);
  const isForeign = (node: Node) => node.isMember && (node.cluster ?? cluster) !== cluster;
  // The control plane that the API was reached by leads again: a leader is chosen among those with a cluster.
  const atEndpoint = found.nodes.find(
    (node) => node.isControlPlane && archive.manifest.endpoint === `${node.address}:${API_PORT}`,
  );
  const nodes = found.nodes.map((node): Node => {
    const holdsState = node.isControlPlane || found.externalEtcd.includes(node.host);
    // A restore may undo an upgrade, so what is installed now does not count.
    if (node.isMember && !holdsState && node.cluster === cluster)
      return { ...node, kubelet: undefined, upgrading: undefined };
    const podSubnet = routes.get(node.host)?.podSubnet ?? node.podSubnet;
    return {
      ...node,
      isMember: false,
      serves: undefined,
      cluster: (atEndpoint ?? node) === node ? cluster : undefined,
      certificates: [],
      podSubnet,
      routes: new Map([...routes, ...node.routes]),
    };
  });
  const problems = found.nodes.filter(isForeign).map(
    ({ host }): Problem => ({
      check: 'origin',
      hosts: [host],
      message: 'it belongs to another cluster than the one in the backup',
      mend: 'Check backup_file and the inventory. To replace that cluster, add `-e preflight_ignore=origin`.',
    }),
  );
  return { ...found, nodes, isRestored: true, problems };
}
