- name: Control plane
  hosts: masters
  become: true
  lock: control-plane
  gather_facts: false
  # In step, so that the virtual IP comes before kubeadm init, and that before the joins.
  strategy: linear
  tags: [cluster]
  roles: [control_plane]
  tasks:
    - name: Set up or take away the backup timer
      include_role: { name: backup_timer }
      when: backup_schedule is defined or this_node.has_backup_timer
