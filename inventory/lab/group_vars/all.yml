# What is special about nodes that are containers on one machine, with Debian's packages as their only upstream.

# The only full Kubernetes that Debian has, and the versions that go with it.
kubernetes_version: 1.20.2
containerd_version: 1.6.20
runc_version: 1.1.5
cni_plugins_version: 1.1.1
etcd_version: 3.4.23

# Debian has no CoreDNS.
kubeadm_skip_phases: [addon/coredns]

# The nodes cannot read the config of the kernel that they share.
kubeadm_ignore_preflight_errors: [SystemVerification]

# They see the whole machine's disk.
kubelet_config:
  imageGCHighThresholdPercent: 100
  evictionHard: { nodefs.available: 0%, imagefs.available: 0% }

# The size of the conntrack table cannot be set from inside a network namespace.
kube_proxy_config:
  conntrack: { maxPerCore: 0 }

# Without CAP_SYS_RESOURCE they cannot lower an OOM score.
containerd_cri_config:
  restrict_oom_score_adj: true
