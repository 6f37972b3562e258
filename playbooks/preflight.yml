- name: Preflight
  hosts: "masters:workers{{ ':etcd' if 'etcd' in groups else '' }}"
  become: true
  gather_facts: true
  roles: [cluster]
