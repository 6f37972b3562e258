export const KUBERNETES_FOLDER = '/etc/kubernetes';
export const ADMIN_KUBECONFIG = '/etc/kubernetes/admin.conf';
export const KUBELET_KUBECONFIG = '/etc/kubernetes/kubelet.conf';
export const DEFAULT_PKI = '/etc/kubernetes/pki';
export const CA_CERTIFICATE = `${DEFAULT_PKI}/ca.crt`;
export const ETCD_PKI = `${DEFAULT_PKI}/etcd`;
/** Only on the hosts of an external etcd. */
export const ETCD_UNIT = '/etc/systemd/system/etcd.service';
export const MANIFESTS = '/etc/kubernetes/manifests';
export const API_SERVER_MANIFEST = `${MANIFESTS}/kube-apiserver.yaml`;
export const KUBELET_CONFIG = '/var/lib/kubelet/config.yaml';
export const KUBELET_FLAGS = '/var/lib/kubelet/kubeadm-flags.env';
export const CRI_SOCKET = 'unix:///var/run/containerd/containerd.sock';
export const CONTAINERD_CONFIG = '/etc/containerd/config.toml';

/** The records of the settings that were last applied to this node. */
export const APPLIED_SETTINGS = '/var/lib/slipway/settings';

/** There while `kubeadm init` or `join` runs. kubeadm writes its files long before it is done, so they prove nothing. */
export const UNFINISHED = '/etc/kubernetes/.slipway-unfinished';

export const BACKUP_TIMER = '/etc/systemd/system/slipway-backup.timer';

/** Labels of receipts. While a node has such, there is something to undo. */
export const REGISTRY_RECEIPTS = 'containerd_registries';
export const RUNTIME_RECEIPTS = 'containerd_runtimes';
/** On the control plane that made them, while the cluster has RuntimeClasses of Slipway's. */
export const HAS_RUNTIME_CLASSES = '/etc/slipway/has-runtime-classes';

/** There while containerd comes from packages that Slipway installed. */
export const RUNTIME_PACKAGES = '/var/lib/slipway/containerd-packages.json';
export const CONTAINERD_PROXY = '/etc/containerd/proxy.env';
export const CONTAINERD_TUNING = [
  '/etc/containerd/base-spec.sh',
  '/etc/systemd/system/containerd.service.d/tuning.conf',
];
/** There from a node's first change in an upgrade until it is healthy again. */
export const UPGRADING = '/etc/kubernetes/.slipway-upgrading';

// The pod_network role writes these.
export const POD_NETWORK_RECORD = '/etc/slipway/pod-network';
export const BRIDGE_CONFIG = '/etc/cni/net.d/10-slipway.conflist';
export const ROUTE_TABLE = '/etc/slipway/pod-routes';
