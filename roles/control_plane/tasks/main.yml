- import_role: { name: cluster, tasks_from: before-kubeadm }

- name: kubeadm init
  kubeadm:
    command: init
    unless_member: true
    config: "{{ lookup('template', 'kubeadm.yaml.j2') }}"
    skip_phases: "{{ kubeadm_skip_phases }}"
    ignore_preflight_errors: "{{ kubeadm_ignored }}"
  when: not this_node.is_member

- import_tasks: kubeconfig.yml
