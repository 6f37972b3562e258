- name: Container runtime
  hosts: masters:workers
  become: true
  lock: containerd
  gather_facts: false
  tags: [containerd]
  # The network comes first, so that containerd finds it when it starts.
  roles: [pod_network, containerd]
