# Asks only as many control planes as it takes to find a healthy one, so it needs no preflight and minds no dead host.
- name: Backup
  hosts: masters
  become: true
  gather_facts: false
  roles: [backup]
