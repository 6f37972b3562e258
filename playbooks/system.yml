- name: System
  hosts: masters:workers
  become: true
  gather_facts: false
  tags: [system]
  roles: [system]
