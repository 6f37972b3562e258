# Unquoted, 1.30 is a number to YAML; as_written keeps its zero.
versions:
  kubernetes: "{{ (kubernetes_version | as_written).lstrip('v') }}"
  containerd: "{{ (containerd_version | as_written).lstrip('v') }}"
  runc: "{{ (runc_version | as_written).lstrip('v') }}"
  cni_plugins: "{{ (cni_plugins_version | as_written).lstrip('v') }}"
  crictl: "{{ (crictl_version | as_written).lstrip('v') }}"
kubernetes_minor: "{{ versions.kubernetes.split('.')[:2] | join('.') }}"

this_node: "{{ cluster_layout.nodes[inventory_hostname] }}"
arch: "{{ this_node.arch }}"

kubeadm_api: >-
  kubeadm.k8s.io/{{ 'v1beta4' if kubernetes_minor is version('1.31', '>=')
  else 'v1beta3' if kubernetes_minor is version('1.22', '>=') else 'v1beta2' }}

# From v1beta4, arguments are a list of names and values.
node_registration:
  name: "{{ this_node.name }}"
  criSocket: unix:///var/run/containerd/containerd.sock
  kubeletExtraArgs: >-
    {{ [{'name': 'node-ip', 'value': this_node.address}] if kubeadm_api.endswith('4') else {'node-ip': this_node.address} }}

kubeadm_ignored: "{{ kubeadm_ignore_preflight_errors | union(['SystemVerification'] if allows_cgroup_v1 else []) | sort }}"
allows_cgroup_v1: "{{ not kubelet_config.failCgroupV1 | default(true) }}"

# etcd is a service of its own as soon as its group names a host that is no control plane.
etcd_is_external: "{{ groups.etcd | default([]) | difference(groups.masters) | length > 0 }}"
etcd_hosts: "{{ groups.etcd if etcd_is_external else groups.masters }}"
