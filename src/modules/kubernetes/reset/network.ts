import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule } from '../../module.ts';
import { text } from '../../types.ts';
import { installedBalancer } from '../ha/balancer.ts';
import { removeBalancer } from '../ha/retire-balancer.ts';
import { Subnet } from '../subnet.ts';
import { resetFirewall, resetIpvs } from './firewall.ts';
import { act, linesOf } from './lines.ts';

const OUR_LINK =
  /^(?:cni0|kube-ipvs0|flannel(?:-v6)?\.\d+|flannel-wg(?:-v6)?|vxlan(?:-v6)?\.calico|wireguard\.cali|cali[0-9a-f]{11})$/;

/** `slipway-routes` marks its routes with this protocol. */
const OUR_PROTOCOL = '83';
/** Calico's routes are Felix's and BIRD's. A host may run a BIRD of its own, so only those to pods count. */
const CALICO_PROTOCOLS = ['80', 'bird'];

export const resetNetwork = defineModule({
  name: 'reset_network',
  collection: 'slipway',
  summary:
    "Removes the cluster's load balancer, routes, addresses, links and firewall rules from a node, and no others.",
  parameters: () => ({
    pod_subnet: text().describe('The range of all pods.'),
  }),

  async run({ pod_subnet }, { host, warn }) {
    const balancer = await installedBalancer(host);
    await removeBalancer(host);
    const pods = Subnet.parse(pod_subnet);
    const isOfPods = (range: string) => [Subnet.parse(range)].some((subnet) => subnet && pods?.contains(subnet));
    const [linkLines, addressLines] = await Promise.all([
      linesOf(host, 'ip -o link'),
      linesOf(host, 'ip -o -4 address'),
    ]);
    const links = linkLines.flatMap((line) => /^\d+: ([^:@]+)/.exec(line)?.[1] ?? []);
    const addresses = addressLines.map((line) => {
      const [, link = '', , range = ''] = line.split(/\s+/);
      return { link, range, address: range.replace(/\/.*/, '') };
    });

    await deleteRoutes(host, OUR_PROTOCOL, () => true);
    for (const protocol of CALICO_PROTOCOLS) await deleteRoutes(host, protocol, isOfPods);
    if (links.includes('kube-ipvs0')) {
      const ofServices = addresses.filter(({ link }) => link === 'kube-ipvs0').map(({ address }) => address);
      await resetIpvs(host, ofServices, warn);
    }
    // Calico's tunl0 is the kernel's, and cannot be deleted. A keepalived that was killed leaves the virtual IP behind.
    const held = addresses.filter(({ link, range }) =>
      link === 'tunl0' ? isOfPods(range) : balancer && range === `${balancer.address}/32`,
    );
    for (const { link, range } of held) {
      await act(host, `take ${range} off ${link}`, sh`ip address delete ${range} dev ${link}`);
    }
    for (const link of links.filter((name) => OUR_LINK.test(name))) {
      // A pod's link goes by itself, a moment after its pod.
      await act(host, `delete the link ${link}`, sh`ip link delete ${link} || ! ip link show ${link}`);
    }
    await resetFirewall(host, warn);
    return {};
  },
});

async function deleteRoutes(host: Host, protocol: string, isOurs: (destination: string) => boolean): Promise<void> {
  for (const route of await linesOf(host, `ip -o route show proto ${protocol}`)) {
    const [, kind, destination = ''] = /^(?:(blackhole|unreachable) )?(\S+)/.exec(route) ?? [];
    if (!isOurs(destination)) continue;
    const script = sh`ip route delete ${kind ? [kind] : []} ${destination} proto ${protocol}`;
    await act(host, `delete the route to ${destination}`, script);
  }
}
