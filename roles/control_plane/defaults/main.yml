control_plane_endpoint: "{{ cluster_layout.nodes[cluster_layout.leader].address }}:6443"
api_extra_sans: []
kubeadm_skip_phases: []
kubeadm_cluster_config: {}
kube_proxy_config: {}
kubeconfig_path: "{{ inventory_dir | default(lookup('env', 'PWD')) }}/.kube/config"
