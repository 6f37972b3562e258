- name: Prepare for another network than the bridge, or than before
  include_tasks: other.yml
  when: pod_network != 'bridge' or this_node.earlier_pod_network

# The last phase starts it: the tools that it needs come from the system phase, which runs beside this one.
- name: Bring the routes back at every boot
  systemd: { name: slipway-routes, enabled: true }
  when: pod_network == 'bridge'
