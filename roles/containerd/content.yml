"{{ containerd_downloads }}":
  name: "{{ containerd_archive }}"
  path: /usr/local
  tag: tar
  sha256: "{{ pinned_digests[containerd_build][versions.containerd][arch] | default(containerd_downloads ~ containerd_archive ~ '.sha256sum') }}"
  restart: containerd
  when: &binaries containerd_source == 'binaries'

"{{ runc_downloads }}":
  name: runc.{{ arch }}
  path: /usr/local/sbin/runc
  tag: install
  sha256: "{{ pinned_digests.runc[versions.runc][arch] | default(runc_downloads ~ 'runc.sha256sum') }}"
  when: *binaries

"{{ cni_downloads }}":
  name: "{{ cni_archive }}"
  path: /opt/cni/bin
  tag: tar
  sha256: "{{ pinned_digests['cni-plugins'][versions.cni_plugins][arch] | default(cni_downloads ~ cni_archive ~ '.sha256') }}"
  when: installs_cni_plugins

unit: { name: containerd.service, path: /etc/systemd/system, tag: file, restart: containerd, when: *binaries }
