- name: Make the folders that the control plane's pods use
  file: { path: "{{ item.path }}", state: directory, mode: "{{ item.mode }}" }
  loop: [{ path: /etc/kubernetes, mode: "0755" }, { path: /var/lib/etcd, mode: "0700" }]
  when: "'masters' in group_names"

# Only now are both the programs and container-selinux, which has their labels, sure to be there.
- name: Label the files for SELinux
  container_labels:
    runtime: [/usr/local/bin, /usr/local/sbin, /var/lib/containerd]
    shared: "{{ ['/etc/kubernetes', '/var/lib/etcd'] if 'masters' in group_names else [] }}"
