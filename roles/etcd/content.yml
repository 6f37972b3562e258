# Nothing here restarts etcd: `etcd_members` does, one member at a time.
"{{ etcd_downloads }}":
  name: etcd-v{{ versions.etcd }}-linux-{{ arch }}.tar.gz
  path: /usr/local/bin
  tag: tar
  strip: 1
  include: etcd*
  sha256: &digest "{{ pinned_digests.etcd[versions.etcd][arch] | default(etcd_downloads ~ 'SHA256SUMS') }}"
  when: &member "'etcd' in group_names"

# A backup is made on a control plane, which has the cluster's keys.
client:
  url: "{{ etcd_downloads }}etcd-v{{ versions.etcd }}-linux-{{ arch }}.tar.gz"
  path: /usr/local/bin
  tag: tar
  strip: 1
  include: etcdctl
  sha256: *digest
  when: "'etcd' not in group_names"

"{{ kubernetes_downloads }}":
  name: kubeadm
  path: "{{ etcd_kubeadm }}"
  tag: install
  sha256: "{{ pinned_digests.kubeadm[versions.kubernetes][arch] | default(kubernetes_downloads ~ 'kubeadm.sha256') }}"
  when: *member

unit: { name: etcd.service, path: /etc/systemd/system, tag: file, when: *member }
