# For `slipway package containerd`.
name: slipway-containerd
version: "{{ versions.containerd | replace('-', '~') }}"
revision: "{{ package_revision | default(1) }}"
summary: containerd {{ versions.containerd }} with runc {{ versions.runc }}
license: Apache-2.0
conflicts: &others [containerd, containerd.io]
replaces: *others
services: [containerd]
vars:
  containerd_source: binaries
  # The role or the kubelet's package brings them, at a version of their own.
  installs_cni_plugins: false
  # The static build, where there is one, runs on every distribution.
  node_glibc: "0"
