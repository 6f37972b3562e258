- name: Kubernetes tools
  hosts: masters:workers
  become: true
  lock: kubernetes
  gather_facts: false
  tags: [kubernetes]
  roles: [kubernetes]
