# The bare ones may have been removed earlier, and still be listed.
- name: Go on as if the inventory lacked them
  leave_groups: { hosts: "{{ removal.listed + removal.bare | difference(etcd_hosts if etcd_is_external else []) }}" }

- import_role: { name: cluster }

# A move to another network is left to site.yml.
- name: Drop their routes
  include_role: { name: pod_network }
  when: not this_node.earlier_pod_network

- name: Take them out of the load balancer
  include_role: { name: load_balancer }
  when: cluster_layout.balancer is not none and 'masters' in group_names

- name: Say what is left to do
  debug:
    msg: >-
      Take {{ removal.listed | join(', ') }} out of the inventory, or `slipway run site` will bring
      {{ 'it' if removal.listed | length == 1 else 'them' }} back.{{
      ' Then run that, to give the API servers the new list of etcd members.' if etcd_is_external and removal.members else '' }}
  when: removal.listed | length > 0
  run_once: true
