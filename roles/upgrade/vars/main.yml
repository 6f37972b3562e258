left_to_do: "{{ upgrade_layout.nodes[inventory_hostname] }}"
kubernetes_is_due: "{{ left_to_do.kubeadm != '' or left_to_do.kubelet or left_to_do.is_begun }}"

# A single node's pods have nowhere to go.
drains_node: "{{ upgrade_drain | default(not upgrade_layout.is_single_node) | bool }}"

runs_kube_proxy: >-
  {{ not hostvars[cluster_layout.leader].kubeadm_skip_phases | default([]) | intersect(['addon', 'addon/kube-proxy'])
  and not cluster_configuration.proxy.disabled | default(false) }}
kube_proxy_image: "{{ cluster_configuration.imageRepository }}/kube-proxy:v{{ versions.kubernetes }}"

# Every containerd 2 reads the config of 1, but not the other way round.
runtime_roles: "{{ ['cgroup_driver', 'containerd'] if versions.containerd is version('2', '<') else ['containerd', 'cgroup_driver'] }}"
