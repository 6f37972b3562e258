import { ADMIN_KUBECONFIG, KUBELET_KUBECONFIG } from '../paths.ts';

export const KUBELET_PKI = '/var/lib/kubelet/pki';
/** A link to the kubelet's client certificate and its key, which the kubelet moves when it rotates them. */
export const KUBELET_CLIENT = `${KUBELET_PKI}/kubelet-client-current.pem`;

export const COMPONENTS = ['kubelet', 'etcd', 'kube-apiserver', 'kube-controller-manager', 'kube-scheduler'] as const;
export type Component = (typeof COMPONENTS)[number];

/** One of the certificates that kubeadm makes. */
export interface Kind {
  /** As `kubeadm certs` calls it. */
  readonly name: string;
  readonly path: string;
  /** The CA that signs it, as a path without its ending. A CA has none. */
  readonly authority?: string;
  /** What has to take up a new one. */
  readonly usedBy?: Component;
}

export function catalog(pki: string): Kind[] {
  const file = (base: string, authority?: string, usedBy?: Component): Kind => ({
    name: base.replace('/', '-'),
    path: `${pki}/${base}.crt`,
    authority: authority && `${pki}/${authority}`,
    usedBy,
  });
  const client = (name: string, path: string, usedBy?: Component) => ({ name, path, authority: `${pki}/ca`, usedBy });
  const kubeconfig = (name: string, usedBy?: Component) => client(name, `/etc/kubernetes/${name}`, usedBy);
  return [
    file('apiserver', 'ca', 'kube-apiserver'),
    file('apiserver-kubelet-client', 'ca', 'kube-apiserver'),
    file('apiserver-etcd-client', 'etcd/ca', 'kube-apiserver'),
    file('front-proxy-client', 'front-proxy-ca', 'kube-apiserver'),
    file('etcd/server', 'etcd/ca', 'etcd'),
    file('etcd/peer', 'etcd/ca', 'etcd'),
    file('etcd/healthcheck-client', 'etcd/ca'),
    client('admin.conf', ADMIN_KUBECONFIG),
    kubeconfig('super-admin.conf'),
    kubeconfig('controller-manager.conf', 'kube-controller-manager'),
    kubeconfig('scheduler.conf', 'kube-scheduler'),
    // kubelet.conf holds a certificate only where the kubelet does not rotate it, and then that one counts.
    client('kubelet', KUBELET_KUBECONFIG, 'kubelet'),
    client('kubelet', KUBELET_CLIENT, 'kubelet'),
    file('ca'),
    file('front-proxy-ca'),
    file('etcd/ca'),
  ];
}
