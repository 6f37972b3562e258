# Has hosts only where etcd is external. The control planes take part, for their certificates.
- name: etcd
  hosts: "{{ ['etcd', 'masters'] if etcd_is_external else [] }}"
  become: true
  lock: etcd
  gather_facts: false
  strategy: linear
  any_errors_fatal: true
  tags: [etcd]
  roles: [etcd]
