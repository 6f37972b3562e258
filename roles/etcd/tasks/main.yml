- name: Let etcd through firewalld
  firewalld:
    port: 2379-2380/tcp
    zone: "{{ firewalld_zone | default('') or omit }}"
    state: enabled
    permanent: true
    immediate: true
  when: this_node.runs_firewalld and 'etcd' in group_names

- name: Issue the certificates
  etcd_certificates:
    hosts: "{{ ansible_play_hosts }}"
    members: "{{ etcd_hosts | difference(cluster_layout.unreachable) }}"
    cluster: "{{ cluster_configuration }}"
  run_once: true
  when: etcd_is_only_installed is not defined

- name: Start, join or restart the members
  etcd_members:
    hosts: "{{ ansible_play_hosts }}"
    members: "{{ etcd_hosts }}"
    unreachable: "{{ cluster_layout.unreachable }}"
    timeout: "{{ cluster_wait_seconds }}"
  run_once: true
  when: etcd_is_only_installed is not defined
