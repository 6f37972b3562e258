# Shows when each certificate expires, and renews those that are due. It needs no working API.
- name: Certificates
  hosts: "masters:workers{{ ':etcd' if 'etcd' in groups else '' }}"
  become: true
  lock: control-plane
  gather_facts: true
  vars:
    preflight_checks: [identity, inventory]
    # The table says it.
    preflight_warns_of_expiry: false
  roles: [certs]
