- name: Kubernetes tools
  hosts: masters:workers
  become: true
  gather_facts: false
  tags: [kubernetes]
  roles: [kubernetes]
