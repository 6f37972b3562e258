- name: When each certificate expires
  certificate_expiry: &expiry { hosts: "{{ ansible_play_hosts }}", days: "{{ certs_renew_days }}" }
  run_once: true

- name: Renew certificates
  renew_certificates:
    hosts: "{{ ansible_play_hosts }}"
    renew: "{{ certs_renew }}"
    days: "{{ certs_renew_days }}"
    timeout: "{{ cluster_wait_seconds }}"
  run_once: true
  register: renewal

- name: Refresh the admin kubeconfigs
  include_role: { name: control_plane, tasks_from: kubeconfig }
  when: certs_renew != 'none' and 'masters' in group_names and this_node.is_member

- name: When each certificate expires now
  certificate_expiry: *expiry
  run_once: true
  when: not ansible_check_mode and renewal is changed
