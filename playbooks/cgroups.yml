- name: Cgroup driver
  hosts: masters:workers
  become: true
  lock: cgroups
  gather_facts: false
  tags: [cgroups]
  roles: [cgroup_driver]
