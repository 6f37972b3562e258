# What every phase shares. docs/variables.md describes each setting.
kubernetes_version: 1.36.4
containerd_version: 2.3.4
runc_version: 1.4.3
cni_plugins_version: 1.9.1
crictl_version: "{{ kubernetes_minor }}.0"
etcd_version: "{{ expected_etcd_version }}"
kubernetes_source: binaries
containerd_source: binaries
containerd_packages: { containerd: "{{ versions.containerd }}", runc: "{{ versions.runc }}" }

cluster_name: kubernetes
pod_network: bridge
pod_subnet: 10.244.0.0/16
node_pod_prefix: 24
service_subnet: 10.96.0.0/12
cluster_domain: cluster.local
cluster_wait_seconds: 600
kubeconfig_path: "{{ inventory_dir | default(lookup('env', 'PWD')) }}/.kube/config"
certs_renew_days: 30

node_labels: {}
node_taints: []
kubelet_extra_args: {}
containerd_runtimes: {}

containerd_hooks: {}
containerd_cpus: ""
containerd_exec_cpus: ""
kubelet_reserved_cpus: ""

http_proxy: ""
https_proxy: "{{ http_proxy }}"
no_proxy: []
selinux_state: permissive

image_repository: "{{ upstream_image_repository }}"
pause_image: "{{ image_repository }}/pause:{{ pause_tags[kubernetes_minor] | default(pause_tags.values() | last) }}"
bundle_images: []
kubeadm_images: []

control_plane_endpoint: "{{ cluster_layout.endpoint }}"
control_plane_vip: ""
control_plane_vip_port: 8443
api_extra_sans: []
kubeadm_skip_phases: []
kubeadm_cluster_config: {}
kube_proxy_config: {}
kubelet_config: {}
etcd_config: {}
kubeadm_ignore_preflight_errors: []
preflight_ignore: []
