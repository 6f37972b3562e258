kubeadm_init:
  apiVersion: "{{ kubeadm_api }}"
  kind: InitConfiguration
  # Workers get tokens of their own.
  bootstrapTokens: [{ ttl: 15m0s }]
  localAPIEndpoint: { advertiseAddress: "{{ this_node.address }}" }
  nodeRegistration: "{{ node_registration | combine({'taints': []} if runs_pods else {}) }}"
runs_pods: "{{ 'workers' in group_names or not groups.workers | default([]) }}"

kubeadm_cluster:
  apiVersion: "{{ kubeadm_api }}"
  kind: ClusterConfiguration
  clusterName: "{{ cluster_name }}"
  kubernetesVersion: v{{ versions.kubernetes }}
  controlPlaneEndpoint: "{{ control_plane_endpoint }}"
  imageRepository: "{{ image_repository }}"
  networking: { podSubnet: "{{ pod_subnet }}", serviceSubnet: "{{ service_subnet }}", dnsDomain: "{{ cluster_domain }}" }
  apiServer: { certSANs: "{{ api_extra_sans }}" }
  # Each node's pod subnet is in its bridge's config; a second, different one on its Node would only mislead.
  controllerManager:
    extraArgs: >-
      {{ [{'name': 'allocate-node-cidrs', 'value': 'false'}] if kubeadm_api.endswith('4') else {'allocate-node-cidrs': 'false'} }}

kubeadm_kubelet:
  apiVersion: kubelet.config.k8s.io/v1beta1
  kind: KubeletConfiguration
  cgroupDriver: systemd

kubeadm_proxy:
  apiVersion: kubeproxy.config.k8s.io/v1alpha1
  kind: KubeProxyConfiguration
  mode: iptables

login_user: "{{ ansible_facts.env.SUDO_USER | default(ansible_facts.user_id) }}"
