versions:
  kubernetes: "{{ (kubernetes_version | string).lstrip('v') }}"
  containerd: "{{ (containerd_version | string).lstrip('v') }}"
  runc: "{{ (runc_version | string).lstrip('v') }}"
  cni_plugins: "{{ (cni_plugins_version | string).lstrip('v') }}"
  crictl: "{{ (crictl_version | string).lstrip('v') }}"
  etcd: "{{ (etcd_version | string).lstrip('v') }}"
kubernetes_minor: "{{ versions.kubernetes.split('.')[:2] | join('.') }}"
runtime_packages: "{{ containerd_packages if containerd_source == 'packages' else {} }}"

this_node: "{{ cluster_layout.nodes[inventory_hostname] }}"
arch: "{{ this_node.arch }}"
kubernetes_downloads: https://dl.k8s.io/release/v{{ versions.kubernetes }}/bin/linux/{{ arch }}/
kubeadm_digest: "{{ pinned_digests.kubeadm[versions.kubernetes][arch] | default(kubernetes_downloads ~ 'kubeadm.sha256') }}"
receipts_dir: "{{ content_receipts_dir | default('/var/lib/slipway/receipts', true) }}"
enforces_selinux: "{{ selinux_state == 'enforcing' and ansible_facts.selinux.status == 'enabled' }}"

kubeadm_api: >-
  kubeadm.k8s.io/{{ 'v1beta4' if kubernetes_minor is version('1.31', '>=')
  else 'v1beta3' if kubernetes_minor is version('1.22', '>=') else 'v1beta2' }}

node_registration: "{{ plain_registration | kubeadm_args(kubeadm_api) }}"
plain_registration:
  name: "{{ this_node.name }}"
  criSocket: unix:///var/run/containerd/containerd.sock
  # kubeadm's own `taints` would reach a control plane only after it has registered, and replace its usual taint.
  kubeletExtraArgs: >-
    {{ {'node-ip': this_node.address}
    | combine({'register-with-taints': node_taints | join(',')} if node_taints else {}, kubelet_flags) }}

# Labels that Slipway's roles give a node. `node_labels` lies over them.
role_node_labels: >-
  {{ dict(containerd_runtimes | map('regex_replace', '^', 'runtime.slipway/') | product(['true']))
  if containerd_runtimes is mapping else {} }}

kubeadm_ignored: "{{ kubeadm_ignore_preflight_errors | union(['SystemVerification'] if allows_cgroup_v1 else []) | sort }}"
allows_cgroup_v1: "{{ not kubelet_config.failCgroupV1 | default(true) }}"

# etcd is a service of its own as soon as its group names a host that is no control plane.
etcd_is_external: "{{ groups.etcd | default([]) | difference(groups.masters) | length > 0 }}"
etcd_hosts: "{{ groups.etcd if etcd_is_external else groups.masters }}"
