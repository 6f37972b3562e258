# slipway run remove-node -e node=NAME[,NAME]
# Any host may be dead, so the first play takes no lock and gathers no facts. It finds the hosts of the other three.
- name: Find the nodes to remove
  hosts: "masters:workers{{ ':etcd' if 'etcd' in groups else '' }}"
  become: true
  gather_facts: false
  tags: [always]
  roles: [remove_node]

- name: Take them out of the cluster
  hosts: "{{ groups.removal_leader | default([]) }}"
  become: true
  lock: control-plane
  gather_facts: false
  tasks:
    - import_role: { name: remove_node, tasks_from: leave }

- name: Reset them
  hosts: "{{ groups.removal_reset | default([]) }}"
  become: true
  lock: reset
  gather_facts: false
  strategy: free
  roles: [reset]

- name: Let the others forget them
  hosts: "{{ groups.removal_staying | default([]) }}"
  become: true
  lock: containerd
  gather_facts: false
  vars: { preflight_checks: [endpoint, subnets] }
  tasks:
    - import_role: { name: remove_node, tasks_from: forget }
