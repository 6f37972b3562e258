import { expect } from 'vitest';
import { lab } from './lab.ts';

const INSTALLED = '/usr/local /opt /etc/containerd /etc/cni /etc/crictl.yaml /etc/slipway /etc/systemd/system';

/** Each installed file's checksum and size, by its path. */
export async function installedOn(node: string) {
  const listing = await lab.sh(
    node,
    `find ${INSTALLED} -name '.slipway-*' -prune -o -type f -exec cksum {} + 2>/dev/null || true`,
  );
  return new Map([...listing.matchAll(/^(\d+ \d+) (.*)$/gm)].map(([, sum, path]) => [path, sum]));
}

/** The paths that held neither their old content nor their new. */
export const halfFiles = (earlier, struck: Map<string, string>, final) =>
  [...struck].filter(([path, sum]) => sum !== earlier.get(path) && sum !== final.get(path)).map(([path]) => path);

/** Temporary files, files with a token, and programs of a dead run. */
export const litterOn = (node: string) =>
  lab.sh(
    node,
    `find /etc /home /opt /usr/local /var/lib/slipway /tmp -name '.slipway-*' -prune -print
    find /run /tmp /etc/kubernetes -maxdepth 1 -name 'kubeadm.??????' -o -name 'tmp.*' -o -name bootstrap-kubelet.conf
    pgrep --list-full --exact 'kubeadm|tar|hold' || true
    dpkg --audit`,
  );

/** What a reset would change, as far as the node has come to have it. */
export async function identityOf(node: string) {
  const script = `cd /etc/kubernetes 2>/dev/null || exit 0
    [ ! -s pki/ca.crt ] || echo "authority $(cksum <pki/ca.crt)"
    [ ! -s /var/lib/kubelet/pki/kubelet.key ] || echo "kubelet $(cksum </var/lib/kubelet/pki/kubelet.key)"
    ask() { uid=$(kubectl --request-timeout=3s --kubeconfig "$@" --output 'jsonpath={.metadata.uid}') && echo "$3 $uid"; }
    [ ! -s admin.conf ] || ask admin.conf get namespace/kube-system || true
    [ ! -s kubelet.conf ] || ask kubelet.conf get "node/$(hostname)" || true`;
  return (await lab.sh(node, script)).split('\n').filter(Boolean);
}

export const invocationOf = (node: string, unit: string) =>
  lab.sh(node, `systemctl show --property InvocationID --value ${unit}`);

/** Ready, and with all that kubeadm and the steps after it give a node. */
export async function expectWholeCluster(rig, nodes: string[]) {
  const { items } = JSON.parse(await rig.kubectl('get nodes,daemonsets --namespace kube-system --output json'));
  const named = (name) => items.find(({ metadata }) => metadata.name === name);
  expect(named('kube-proxy')).toBeDefined();
  for (const node of nodes) {
    const { metadata, spec, status } = named(node);
    expect(status.conditions).toContainEqual(expect.objectContaining({ type: 'Ready', status: 'True' }));
    expect(metadata.annotations).toHaveProperty(['kubeadm.alpha.kubernetes.io/cri-socket']);
    const [bridge, ...routes] = (
      await lab.sh(
        node,
        `grep -o '[0-9.]*/[0-9][0-9]*' /etc/cni/net.d/10-slipway.conflist; ip route show proto 83 | cut -d' ' -f1`,
      )
    )
      .trimEnd()
      .split('\n');
    expect(spec.podCIDR, `the pod subnet of ${node}`).toBe(bridge);
    const others = nodes.filter((other) => other !== node).map((other) => named(other).spec.podCIDR);
    expect(routes.sort(), `the routes of ${node}`).toEqual(others.sort());
  }
}
