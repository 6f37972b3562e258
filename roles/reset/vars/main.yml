# The labels of receipts. A reset removes the first group's files and templates; a purge removes all of all three.
reset_cluster_content: [control_plane, etcd, pod_network, pod_network_manifest]
reset_node_content: [firewalld_policy, kubernetes]
reset_runtime_content: [cgroup_driver, containerd, containerd_proxy, containerd_runtimes, runtime_tuning]

reset_packages: "{{ ['kubeadm', 'kubelet', 'kubectl', 'cri-tools'] + ([] if runtime.is_shared else ['kubernetes-cni']) }}"

# Users keep files of their own in /etc/kubernetes and /etc/cni, so the cluster's are named one by one.
reset_paths:
  - /var/lib/kubelet
  - /var/lib/slipway/settings
  - /var/lib/slipway-restore
  # An upgrade leaves copies of etcd's data there.
  - /etc/kubernetes/tmp
  - /var/log/pods
  - /var/log/containers
  - /etc/slipway/has-runtime-classes
  - /etc/slipway/pod-network
  - /etc/slipway/pod-routes
  - /etc/cni/net.d/10-flannel.conflist
  - /var/lib/cni/flannel
  - /run/flannel
  - /etc/cni/net.d/10-calico.conflist
  - /etc/cni/net.d/calico-kubeconfig
  - /var/lib/calico
  - /var/log/calico
  - /run/calico

# These go last: they tell whose the rest is.
reset_identity: "{{ ['/etc/kubernetes/'] | product(reset_kubeadm_files + reset_keys) | map('join') | list }}"
reset_kubeadm_files:
  - manifests/kube-apiserver.yaml
  - manifests/kube-controller-manager.yaml
  - manifests/kube-scheduler.yaml
  - manifests/etcd.yaml
  - admin.conf
  - super-admin.conf
  - controller-manager.conf
  - scheduler.conf
  - bootstrap-kubelet.conf
  - kubelet.conf
  - .slipway-unfinished
  - .slipway-upgrading
  - pki/sa.key
  - pki/sa.pub
reset_keys: "{{ reset_key_pairs | product(['.key', '.crt']) | map('join') | list }}"
reset_key_pairs:
  - pki/apiserver
  - pki/apiserver-etcd-client
  - pki/apiserver-kubelet-client
  - pki/front-proxy-client
  - pki/front-proxy-ca
  - pki/etcd/healthcheck-client
  - pki/etcd/peer
  - pki/etcd/server
  - pki/etcd/ca
  - pki/ca

reset_shared_folders:
  - /etc/kubernetes/manifests
  - /etc/kubernetes/pki/etcd
  - /etc/kubernetes/pki
  - /etc/kubernetes
  - /etc/etcd
  - /etc/slipway
