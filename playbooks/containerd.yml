- name: Container runtime
  hosts: masters:workers
  become: true
  gather_facts: false
  tags: [containerd]
  roles: [containerd, pod_network]
