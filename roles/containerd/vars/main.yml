containerd_downloads: https://github.com/containerd/containerd/releases/download/v{{ versions.containerd }}/
runc_downloads: https://github.com/opencontainers/runc/releases/download/v{{ versions.runc }}/
cni_downloads: https://github.com/containernetworking/plugins/releases/download/v{{ versions.cni_plugins }}/

# The plain build needs the glibc that it was built against. A static one exists from 1.7.
node_glibc: "{{ this_node.glibc }}"
containerd_glibc: "{{ '2.35' if versions.containerd is version('2.1', '>=') else '2.31' }}"
containerd_build: >-
  {{ 'containerd-static' if node_glibc is version(containerd_glibc, '<') and versions.containerd is version('1.7', '>=')
  else 'containerd' }}
containerd_archive: "{{ containerd_build }}-{{ versions.containerd }}-linux-{{ arch }}.tar.gz"
cni_archive: cni-plugins-linux-{{ arch }}-v{{ versions.cni_plugins }}.tgz

# The kubelet's package brings its own, to the same folder.
installs_cni_plugins: "{{ kubernetes_source != 'packages' }}"

# The entries of content.yml whose place packages take.
runtime_release_paths: [/usr/local, /usr/local/sbin/runc, /etc/systemd/system/containerd.service]
