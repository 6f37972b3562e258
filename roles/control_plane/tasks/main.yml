- import_role: { name: cluster, tasks_from: before-kubeadm }

- name: Record the settings
  record_settings: { role: control_plane, leader: "{{ cluster_layout.leader }}" }
  when: not this_node.is_member

- name: kubeadm init
  kubeadm:
    command: init
    unless_member: true
    config: "{{ lookup('template', 'kubeadm.yaml.j2') }}"
    skip_phases: "{{ kubeadm_skip_phases }}"
    ignore_preflight_errors: "{{ kubeadm_ignored }}"
  when: not this_node.is_member

- name: Apply changed settings
  apply_settings:
    of: control_plane
    hosts: "{{ running_hosts }}"
    leader: "{{ cluster_layout.leader }}"
    timeout: "{{ cluster_wait_seconds }}"
  run_once: true

- import_tasks: kubeconfig.yml
