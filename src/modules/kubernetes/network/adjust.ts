import { SlipwayError } from '../../../base/errors.ts';
import type { Json } from '../../../template/value.ts';
import { type Fields, fieldsOf, isFields, merged } from '../../kubernetes-core/documents.ts';

export interface Adjustments {
  readonly network: keyof typeof ADJUSTERS;
  readonly podSubnet: string;
  /** Takes the place of each image's registry. */
  readonly imageRepository?: string;
}

const ADJUSTERS = {
  flannel(objects: Fields[], podSubnet: string) {
    const data = objects.map((object) => fieldsOf(object.data)).find((each) => 'net-conf.json' in each);
    if (!data) throw lacks('ConfigMap with a net-conf.json');
    data['net-conf.json'] = JSON.stringify({ ...jsonIn(data['net-conf.json']), Network: podSubnet }, null, 2);

    const { pod, container } = agentOf(objects, 'kube-flannel');
    // Left to itself it takes the default route's interface, which need not be the one that the nodes share.
    const args = listOf(container.args);
    if (![...listOf(container.command), ...args].some((word) => String(word).startsWith('--iface'))) {
      setVariable(container, 'NODE_ADDRESS', { valueFrom: { fieldRef: { fieldPath: 'status.hostIP' } } });
      container.args = [...args, '--iface=$(NODE_ADDRESS)'];
    }
    // It writes to the node's folders without being privileged, which an enforcing SELinux forbids.
    pod.securityContext = merged({ seLinuxOptions: { type: 'spc_t' } }, fieldsOf(pod.securityContext));
  },

  calico(objects: Fields[], podSubnet: string) {
    const { container } = agentOf(objects, 'calico-node');
    setVariable(container, 'CALICO_IPV4POOL_CIDR', { value: podSubnet });
    // Left to itself it takes the first address that it finds, which may be the virtual one.
    if (!listOf(container.env).some((variable) => fieldsOf(variable).name === 'IP_AUTODETECTION_METHOD'))
      setVariable(container, 'IP_AUTODETECTION_METHOD', { value: 'kubernetes-internal-ip' });
  },
};

/** The objects of a pod network's manifest, made to fit this cluster. */
export function adjusted(documents: readonly Json[], { network, podSubnet, imageRepository }: Adjustments): Fields[] {
  const objects = structuredClone(documents).filter(isFields);
  ADJUSTERS[network](objects, podSubnet);
  if (imageRepository) {
    for (const container of objects.flatMap(containersOf))
      container.image = `${imageRepository.replace(/\/+$/, '')}/${withoutRegistry(String(container.image))}`;
  }
  return objects;
}

export function imagesIn(objects: readonly Fields[]): string[] {
  return [...new Set(objects.flatMap(containersOf).map(({ image }) => String(image)))].sort();
}

const withoutRegistry = (image: string) => image.replace(/^(?:localhost|[^/]*[.:][^/]*)\//, '');
const listOf = (json: Json | undefined): Json[] => (Array.isArray(json) ? json : []);
const podOf = (object: Fields) => fieldsOf(fieldsOf(fieldsOf(object.spec).template).spec);

function containersOf(object: Fields): Fields[] {
  const { initContainers, containers } = podOf(object);
  return [...listOf(initContainers), ...listOf(containers)].filter(isFields);
}

/** The container that runs on every node. */
function agentOf(objects: readonly Fields[], name: string): { pod: Fields; container: Fields } {
  for (const object of objects.filter(({ kind }) => kind === 'DaemonSet')) {
    const container = containersOf(object).find((each) => each.name === name);
    if (container) return { pod: podOf(object), container };
  }
  throw lacks(`DaemonSet with a container named ${name}`);
}

function setVariable(container: Fields, name: string, value: Fields): void {
  container.env = [...listOf(container.env).filter((variable) => fieldsOf(variable).name !== name), { name, ...value }];
}

function jsonIn(text: Json | undefined): Fields {
  try {
    return fieldsOf(JSON.parse(String(text)));
  } catch {
    throw lacks('net-conf.json that is JSON');
  }
}

function lacks(what: string): SlipwayError {
  return new SlipwayError(`The pod network's manifest has no ${what}`, {
    mend: "pod_network_manifest_url must give upstream's plain manifest, or an edited copy. For any other, set pod_network to none.",
  });
}
