- name: Container runtime
  hosts: masters:workers
  become: true
  lock: containerd
  gather_facts: false
  tags: [containerd]
  roles: [containerd, pod_network]
