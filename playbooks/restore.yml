# slipway run restore -e backup_file=FILE. Builds the cluster as site.yml does, on the backup's keys and data.
- name: Check the backup
  id: check
  hosts: "masters:workers{{ ':etcd' if 'etcd' in groups else '' }}"
  become: true
  gather_facts: false
  any_errors_fatal: true
  vars: { preflight_restores: "{{ backup_file }}" }
  pre_tasks:
    - name: Check that a backup is named
      fail: { msg: "Name the archive to restore: add `-e backup_file=FILE`." }
      when: not backup_file | default('')
      run_once: true

    - name: Check the archive
      backup_info: { file: "{{ backup_file }}" }
      run_once: true
  tasks:
    - import_role: { name: restore, tasks_from: check }

- { import_playbook: system.yml, after: [check] }
- { import_playbook: containerd.yml, after: [check] }
- { import_playbook: cgroups.yml, after: [check] }
- { import_playbook: kubernetes.yml, after: [check] }

- name: Put the backup in place
  hosts: "masters:workers{{ ':etcd' if 'etcd' in groups else '' }}"
  become: true
  lock: control-plane
  gather_facts: false
  any_errors_fatal: true
  tasks:
    - import_role: { name: restore, tasks_from: replace }

- import_playbook: etcd.yml

- name: First control plane
  hosts: "{{ hostvars[groups.masters[0]].cluster_layout.leader }}"
  become: true
  lock: control-plane
  gather_facts: false
  roles: [control_plane]

- name: The snapshot's nodes
  hosts: masters:workers
  become: true
  gather_facts: false
  tasks:
    - import_role: { name: restore, tasks_from: nodes }

- import_playbook: cluster.yml
