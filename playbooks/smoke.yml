# Tries the cluster as a workload would, and leaves nothing behind.
- name: Smoke test
  hosts: masters:workers
  become: true
  gather_facts: false
  roles: [smoke]
