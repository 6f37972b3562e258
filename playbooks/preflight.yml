- name: Preflight
  hosts: masters:workers
  become: true
  gather_facts: true
  roles: [cluster]
