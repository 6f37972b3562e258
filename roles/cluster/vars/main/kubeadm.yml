# kubeadm's configuration. Every phase has it, so that preflight can hold it against what a running cluster was given.
kubeadm_init:
  apiVersion: "{{ kubeadm_api }}"
  kind: InitConfiguration
  # Workers get tokens of their own.
  bootstrapTokens: [{ ttl: 15m0s }]
  localAPIEndpoint: { advertiseAddress: "{{ this_node.address }}" }
  nodeRegistration: "{{ node_registration | combine({'taints': []} if runs_pods else {}) }}"
runs_pods: "{{ 'workers' in group_names or not groups.workers | default([]) }}"

# `control_plane` and `join_token` are what the tasks before a join register.
kubeadm_join:
  apiVersion: "{{ kubeadm_api }}"
  kind: JoinConfiguration
  discovery:
    bootstrapToken:
      apiServerEndpoint: "{{ control_plane.endpoint }}"
      token: "{{ join_token.token }}"
      caCertHashes: ["{{ control_plane.ca_hash }}"]
  nodeRegistration: "{{ node_registration }}"

kubeadm_cluster:
  apiVersion: "{{ kubeadm_api }}"
  kind: ClusterConfiguration
  clusterName: "{{ cluster_name }}"
  kubernetesVersion: v{{ versions.kubernetes }}
  controlPlaneEndpoint: "{{ control_plane_endpoint }}"
  imageRepository: "{{ image_repository }}"
  networking:
    podSubnet: "{{ pod_subnet }}"
    serviceSubnet: "{{ service_subnet }}"
    dnsDomain: "{{ cluster_domain }}"
  apiServer: { certSANs: "{{ api_extra_sans }}" }
  # Slipway gives each node its pod subnet.
  controllerManager:
    extraArgs: { allocate-node-cidrs: "false" }

kubeadm_external_etcd:
  etcd:
    external:
      endpoints: "{{ cluster_layout.etcd_endpoints }}"
      caFile: /etc/kubernetes/pki/etcd/ca.crt
      certFile: /etc/kubernetes/pki/apiserver-etcd-client.crt
      keyFile: /etc/kubernetes/pki/apiserver-etcd-client.key

kubeadm_kubelet:
  apiVersion: kubelet.config.k8s.io/v1beta1
  kind: KubeletConfiguration
  cgroupDriver: systemd

kubeadm_proxy:
  apiVersion: kubeproxy.config.k8s.io/v1alpha1
  kind: KubeProxyConfiguration
  mode: iptables

cluster_configuration: >-
  {{ kubeadm_cluster | combine(kubeadm_external_etcd if etcd_is_external else {})
  | combine(kubeadm_cluster_config | kubeadm_args, recursive=true, list_merge='append') | kubeadm_args(kubeadm_api) }}
kubelet_configuration: "{{ kubeadm_kubelet | combine(kubelet_config, recursive=true) }}"
proxy_configuration: "{{ kubeadm_proxy | combine(kube_proxy_config, recursive=true) }}"

# All that goes into one node's init or join.
node_settings: >-
  {{ every_node_settings | combine(control_plane_settings if 'masters' in group_names else {},
  {'kubelet_extra_args': kubelet_flags} if kubelet_flags else {}) }}
every_node_settings:
  name: "{{ this_node.name }}"
  address: "{{ this_node.address }}"
  role: worker
  endpoint: "{{ cluster_layout.endpoint }}"
  kubernetes_source: "{{ kubernetes_source }}"
  node_pod_prefix: "{{ node_pod_prefix | int }}"
  kubeadm_ignore_preflight_errors: "{{ kubeadm_ignore_preflight_errors }}"
control_plane_settings:
  role: control plane
  runs_pods: "{{ runs_pods }}"
  kubeadm_skip_phases: "{{ kubeadm_skip_phases }}"

# The hosts of this play that were in the cluster before this run.
running_hosts: >-
  {{ ansible_play_hosts | zip(ansible_play_hosts | map('extract', cluster_layout.nodes, 'is_member'))
  | selectattr('1') | map('first') | list }}
