# One may have failed while it was prepared.
- import_tasks: all-here.yml

- name: Install etcd
  include_role: { name: etcd }
  vars: { etcd_is_only_installed: true }
  when: etcd_is_external and inventory_hostname == restore_seed

- name: Take etcd's image from the bundle
  include_role: { name: cluster, tasks_from: load-images }
  when: uses_bundle is defined and not etcd_is_external and inventory_hostname == restore_seed

# Comes first, so that a snapshot which etcd cannot use stops the run while the cluster is as it was.
- name: Make etcd's data from the snapshot
  restore_etcd_data:
    file: "{{ backup_file }}"
    name: "{{ this_node.name }}"
    address: "{{ this_node.address }}"
    kubeadm_config: "{{ omit if etcd_is_external else cluster_configuration | to_kubernetes_yaml }}"
  when: inventory_hostname == restore_seed

- name: Stop what runs, and move its state aside
  restore_set_aside:
    also: >-
      {{ ([restore_data_dir ~ '/member', '/etc/etcd/first-start.yml'] if inventory_hostname in etcd_hosts else [])
      + ([restore_encryption_config] | select | list if 'masters' in group_names and restored.is_encrypted else []) }}
  when: not this_node.is_member

- name: Put back the cluster's keys
  restore_keys:
    file: "{{ backup_file }}"
    encryption_config: "{{ restore_encryption_config }}"
    etcd_is_external: "{{ etcd_is_external }}"
  when: "'masters' in group_names"

- name: Give etcd the restored data
  restore_etcd_member: { data_dir: "{{ restore_data_dir }}" }
  when: inventory_hostname == restore_seed

# kubeadm init then takes the data for its own earlier work, as it does after a run that was cut short.
- name: Mark the control plane as unfinished
  copy: { dest: /etc/kubernetes/.slipway-unfinished, content: "", mode: "0644" }
  when: inventory_hostname == cluster_layout.leader
