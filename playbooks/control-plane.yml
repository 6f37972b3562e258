- name: Control plane
  hosts: masters
  become: true
  lock: control-plane
  gather_facts: false
  tags: [cluster]
  roles: [control_plane]
