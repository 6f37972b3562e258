- name: Control plane
  hosts: masters
  become: true
  gather_facts: false
  tags: [cluster]
  roles: [control_plane]
