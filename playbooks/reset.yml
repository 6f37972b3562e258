# Takes the cluster off its hosts. No preflight: a broken or half-built node is what it is for.
- name: Confirm the reset
  hosts: &hosts "masters:workers{{ ':etcd' if 'etcd' in groups else '' }}"
  become: true
  gather_facts: false
  tags: [always]
  tasks:
    - import_role: { name: reset, tasks_from: confirm }

- name: Reset
  hosts: *hosts
  become: true
  lock: reset
  gather_facts: false
  strategy: free
  roles: [reset]
