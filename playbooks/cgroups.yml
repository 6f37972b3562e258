- name: Cgroup driver
  hosts: masters:workers
  become: true
  gather_facts: false
  tags: [cgroups]
  roles: [cgroup_driver]
