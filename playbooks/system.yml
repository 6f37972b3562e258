- name: System
  hosts: masters:workers
  become: true
  lock: system
  gather_facts: false
  tags: [system]
  roles: [system]
